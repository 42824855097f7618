#pragma once

#include <string>

namespace farframe::server {

/// Where to listen.
struct Address {
    std::string host;  // an IPv6 address keeps its brackets
    int port = 0;

    /// Reads HOST:PORT.
    static Address parse(const std::string& text);

    bool isLoopback() const;
    /// Throws with the system's reason if it cannot be listened on. gRPC would not say why.
    void checkFree() const;
    std::string text() const;
};

}  // namespace farframe::server
