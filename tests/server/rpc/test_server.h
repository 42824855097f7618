#pragma once

#include "server/server.h"
#include "server/session/engine.h"
#include "tests/server/support/expect_failure.h"
#include "tests/server/support/link_proxy.h"
#include "tests/server/support/temporary_folder.h"
#include "tests/server/support/test_client.h"

namespace farframe::server::test {

constexpr const char* kAnnsToken = "anns-secret";
constexpr const char* kBobsToken = "bobs-secret";

/// A server in this process, on a free port, that lets Ann and Bob in.
class TestServer {
public:
    explicit TestServer(const std::function<void(Config&)>& adjust = [](Config&) {});

    Server* operator->() { return &*server_; }
    void stop() { server_.reset(); }
    /// The value on the line of /metrics that starts with `name`, or 0.
    double metric(const std::string& name) const;

    const TemporaryFolder folder;

private:
    std::optional<Server> server_;
};

/// Tests share one server where they can, since a new device compiles every shader anew.
class SharedServerTest : public testing::Test {
protected:
    void TearDown() override;

    TestServer& server = sharedServer();
    const Client ann{server->address(), kAnnsToken};
    const Client bob{server->address(), kBobsToken};
    const v1::View bars = ann.barsView();

private:
    static TestServer& sharedServer();
};

/// The bars' camera, moved along X, as an input's text.
std::string cameraAt(double x);

}  // namespace farframe::server::test
