#include "client/library/monitor.h"

#include "client/library/error.h"

namespace farframe::client {

void Monitor::progress(const std::string& stage, uint64_t done, uint64_t total) const {
    if (stop.stop_requested()) fail(grpc::CANCELLED, "Cancelled.");
    if (!onProgress) return;
    v1::Progress report;
    report.set_stage(stage);
    report.set_done(done);
    report.set_total(total);
    onProgress(report);
}

void Monitor::warn(const std::string& sentence) const {
    if (onWarning) onWarning(sentence);
}

}  // namespace farframe::client
