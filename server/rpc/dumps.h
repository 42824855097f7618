#pragma once

#include <grpcpp/support/sync_stream.h>

#include "server/messages/from_proto.h"
#include "server/session/stills.h"

namespace farframe::server {

/// For DumpRequest and DumpManyRequest.
template <typename Request>
std::vector<render::Tap> dumpTaps(const Request& request, const Limits& limits) {
    std::vector<render::Tap> taps;
    for (const v1::Tap& wanted : request.taps()) {
        render::Tap& tap = taps.emplace_back(toTap(wanted, toForm(request.form())));
        if (request.has_preview_size() && tap.form == render::TapForm::preview) {
            tap.size = pictureSizeOf(request.preview_size(), limits);
        }
    }
    return taps;
}

void writeDump(const Capture& capture, grpc::ServerWriter<v1::DumpResponse>& writer);

/// `checkCancelled` is called now and then, and may throw.
void dumpMany(Engine& engine, const std::string& owner, const v1::DumpManyRequest& request,
              grpc::ServerWriter<v1::DumpManyResponse>& writer, const std::function<void()>& checkCancelled);

}  // namespace farframe::server
