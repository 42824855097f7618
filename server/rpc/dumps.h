#pragma once

#include "server/messages/from_proto.h"
#include "server/rpc/call.h"
#include "server/session/stills.h"

namespace farframe::server {

/// For DumpRequest and DumpManyRequest.
template <typename Request>
std::vector<render::Tap> dumpTaps(const Request& request, const Limits& limits) {
    std::vector<render::Tap> taps;
    for (const v1::Tap& wanted : request.taps()) {
        render::Tap& tap = taps.emplace_back(toTap(wanted, toForm(request.form())));
        tap.inPieces = true;
        if (request.has_preview_size() && tap.form == render::TapForm::preview) {
            tap.size = pictureSizeOf(request.preview_size(), limits);
        }
    }
    return taps;
}

/// Throws if the call has ended or the server is stopping.
void checkStillWanted(const Engine& engine, Call& call);

void writeDump(const Capture& capture, Call& call);
void writeDumps(Engine& engine, const std::string& owner, const v1::DumpManyRequest& request, Call& call);

}  // namespace farframe::server
