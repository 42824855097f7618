#pragma once

#include <cstdint>
#include <functional>
#include <string>

#include "client/library/connection.h"

namespace farframe::drake {

struct Options {
    std::string listen = "127.0.0.1:8000";
    uint32_t maxRequestMebibytes = 256;
    /// The pipeline, settings and environment of colour images, and how many frames each gathers.
    v1::View look;
    uint32_t frames = 1;
};

/// Serves Drake's render protocol until the monitor is asked to stop. `onListening` gets the URL. The monitor is warned
/// of each request that fails, from any thread.
void serve(client::Connection& connection, const Options& options,
           const std::function<void(const std::string&)>& onListening, const client::Monitor& monitor);

}  // namespace farframe::drake
