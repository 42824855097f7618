#pragma once

#include <sys/types.h>

#include <string>
#include <thread>

namespace farframe::client {

/// A `farframe-server` for this process alone: on a free loopback port, behind a random token. It watches a pipe
/// from us, so it ends even if we are killed.
class PrivateServer {
public:
    /// Returns once the server listens, or throws with its reason for not doing so.
    PrivateServer();
    ~PrivateServer();
    PrivateServer(const PrivateServer&) = delete;
    PrivateServer& operator=(const PrivateServer&) = delete;

    const std::string& address() const { return address_; }
    const std::string& token() const { return token_; }

private:
    void spawn();
    void awaitAddress();
    void stop();

    std::string token_;
    std::string address_;
    std::string store_;  // for uploads, which no later server could open: they belong to the token
    pid_t process_ = 0;
    int input_ = -1;
    int output_ = -1;  // the server's stdout and stderr
    std::jthread logRelay_;
};

}  // namespace farframe::client
