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

/// The whole answer to an HTTP GET on loopback; empty if nothing listens.
std::string httpGet(int port, const std::string& path);
/// The value on the line of /metrics that starts with `name`, or 0.
double readMetric(int port, const std::string& name);

/// Binds `socket` to a free port of 127.0.0.1, and returns that.
int bindToLoopback(const File& socket);
/// One that was free a moment ago, for a program that cannot tell which it took.
int freePort();

}  // namespace farframe::server::test
