#include "tests/server/rpc/test_server.h"

#include "server/base/log.h"

namespace farframe::server::test {
namespace {

class SharedServerEnvironment : public testing::Environment {
public:
    void SetUp() override { startLogging("error", "text"); }
    void TearDown() override {
        server.reset();
        EXPECT_EQ(render::gpu::validationMessageCount(), 0);
    }

    std::optional<TestServer> server;
};

auto* const kSharedEnvironment =
    static_cast<SharedServerEnvironment*>(testing::AddGlobalTestEnvironment(new SharedServerEnvironment));

}  // namespace

TestServer::TestServer(const std::function<void(Config&)>& adjust) {
    const std::string tokens = fmt::format("# Ann\r\n{}\r\n\r\n  {}", kAnnsToken, kBobsToken);
    Config config{.listen = "127.0.0.1:0",
                  .encoder = "libx264",
                  .sceneStore = folder.path(),
                  .importer = FARFRAME_IMPORTER_PROGRAM,
                  .exitWithStdin = true,  // spares the trial frame
                  .access = {.tokenFile = folder.write("tokens", tokens)},
                  .limits = {.silenceSeconds = 600}};
    adjust(config);
    server_.emplace(config);
}

double TestServer::metric(const std::string& name) const {
    return readMetric(server_->metricsPort(), name);
}

void SharedServerTest::TearDown() {
    EXPECT_TRUE(eventually([&] { return !server->busy(); })) << "a call outlived its client";
    EXPECT_EQ(server.metric(R"(farframe_refusals_total{reason="internal"})"), 0);
}

TestServer& SharedServerTest::sharedServer() {
    std::optional<TestServer>& server = kSharedEnvironment->server;
    return server ? *server : server.emplace([](Config& config) { config.metricsListen = "127.0.0.1:0"; });
}

std::string cameraAt(double x) {
    return fmt::format(
        "camera {{ eye {{ x: {0} z: 10 }} target {{ x: {0} }} pinhole {{ fx: 160 fy: 160 cx: 80 cy: 24 }} }} ", x);
}

}  // namespace farframe::server::test
