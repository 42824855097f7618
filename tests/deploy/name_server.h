#pragma once

#include <string>
#include <thread>
#include <vector>

#include "server/base/file.h"

namespace farframe::server::test {

/// Stands in for a cluster's DNS, on loopback: every name has the same IPv4 addresses.
class NameServer {
public:
    explicit NameServer(std::vector<std::string> addresses);

    int port() const { return port_; }

private:
    void answerQuery() const;

    std::vector<std::string> addresses_;
    File socket_;
    int port_;
    std::jthread thread_;
};

}  // namespace farframe::server::test
