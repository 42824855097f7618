#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "client/library/support/command_line.h"

namespace farframe::gateway {

struct Options {
    std::string listen = "127.0.0.1:8080";
    /// PEM files. With both, it serves HTTPS.
    std::string certificateFile;
    std::string keyFile;
    /// Other sites whose pages may call, and the addresses that proxies give this one.
    std::vector<std::string> origins;
    /// Asks each visitor for a token on loopback too, as suits a gateway behind a proxy.
    bool ownTokens = false;
    bool insecure = false;
    uint32_t maxConnections = 256;
    uint32_t idleSeconds = 300;
};

/// Serves the page and carries its calls to the server, until the monitor asks to stop. `announce` gets the page's URL.
void serve(const client::ConnectionOptions& server, const client::ViewOptions& view, const Options& options,
           const client::Monitor& monitor, const std::function<void(const std::string&)>& announce);

}  // namespace farframe::gateway
