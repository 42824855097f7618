#pragma once

#include <mutex>

#include "render/base/archive.h"
#include "server/base/clock.h"
#include "server/importer/channel.h"
#include "server/importer/protocol.h"

namespace farframe::server::importer {

/// The importer's side of the protocol. Any thread may use it.
class Assignment {
public:
    /// An importer's `main`: takes the job from standard input, confines the process, and reports what `work` throws.
    static int carryOut(const std::function<void(Assignment&)>& work);

    const Job& job() const { return job_; }
    render::Array<std::byte> document() const;
    std::optional<render::Array<std::byte>> resource(const std::string& reference);

    void progress(std::string_view stage, uint64_t done, uint64_t total);
    /// `write` runs twice, first to find the size.
    void deliver(const std::function<void(const render::ByteSink&)>& write);
    void report(const Report& report);

private:
    Assignment();

    std::mutex mutex_;
    Channel channel_{File(STDIN_FILENO)};
    File document_;
    Job job_;
    std::string stage_;
    Time reportedAt_;
};

}  // namespace farframe::server::importer
