#pragma once

#include <atomic>
#include <string>
#include <thread>

#include "server/base/file.h"

namespace farframe::server::test {

/// A bad link on loopback: a TCP proxy that delays, throttles, stalls and cuts.
class LinkProxy {
public:
    /// `server` is 127.0.0.1:PORT.
    explicit LinkProxy(const std::string& server);

    const std::string& address() const { return address_; }
    /// Closes every connection that is open now.
    void cut() { cutting_ = true; }

    std::atomic<double> roundTripSeconds = 0;
    std::atomic<double> bitsPerSecond = 1e12;  // each way
    std::atomic<bool> stalled = false;

private:
    void run(const std::stop_token& stop);

    int serverPort_;
    File listener_;
    std::string address_;
    std::atomic<bool> cutting_ = false;
    std::jthread thread_;
};

/// The body of the answer to an HTTP GET on loopback.
std::string httpGet(int port, const std::string& path);

}  // namespace farframe::server::test
