// Real HAProxy, with the cluster's configuration, between the client library and two servers on loopback.

#include <gtest/gtest.h>

#include <csignal>
#include <list>

#include "client/library/live_session.h"
#include "server/base/clock.h"
#include "tests/deploy/name_server.h"
#include "tests/server/support/link_proxy.h"
#include "tests/server/support/process.h"
#include "tests/server/support/test_client.h"
#include "tests/server/support/test_scenes.h"

namespace farframe::server::test {
namespace {

/// Someone who looks at the bars from `distance`.
class Visitor {
public:
    Visitor(const client::ConnectionOptions& options, const std::string& scene, double distance)
        : connection(options), session(connection, firstInput(scene), listener()) {
        session.send(parse<v1::Input>(fmt::format("step: true camera {{ eye {{ z: {} }} target {{}} }}", distance)));
        EXPECT_TRUE(eventually([&] { return sees(distance); }));
    }

    /// Whether the session that is open now has sent such a frame.
    bool sees(double distance) const { return std::abs(depth_ - distance) < 1e-3; }

    double dumpedDepth(client::Connection& through) const {
        const std::string request = fmt::format("session_id: '{}' taps {{ address: 'depth' }}", session.id());
        return through.dump(parse<v1::DumpRequest>(request)).at("depth").at(16, 16);
    }

    std::atomic<int> openings = 0;

private:
    v1::Input firstInput(const std::string& scene) {
        auto input = parse<v1::Input>(R"(frozen: true
            view { size { width: 32 height: 32 } settings { key: 'quality' value: 'low' } camera { eye { z: 99 } } }
            subscriptions { subscriptions { tap { address: 'depth' } lossless {} } })");
        *input.mutable_view()->mutable_scene() = connection.openScene(scene);
        return input;
    }

    client::SessionListener listener() {
        return {.onFrame = [this](const client::LiveFrame& frame) { depth_ = frame.arrays.at(0).at(16, 16); },
                .onOpened =
                    [this](const v1::SessionOpened&) {
                        depth_ = 0;
                        ++openings;
                    },
                .onEnded = [](const client::Error& error) { ADD_FAILURE() << error.what(); }};
    }

    std::atomic<double> depth_ = 0;

public:
    client::Connection connection;
    client::LiveSession session;
};

class Proxy : public testing::Test {
protected:
    static constexpr const char* kToken = "a-token";

    /// Keys expire after a second instead of an hour, so that a test can outlast them.
    static std::string hastyConfig() {
        std::string config = contentOf(FARFRAME_PROXY_CONFIG);
        return config.replace(config.find("expire 1h"), 9, "expire 1s");
    }

    void SetUp() override {
        for (const std::string& host : hosts) {
            replicas.emplace_back(
                fmt::format("--exit-with-stdin --drain-seconds 600 --listen {0}:{1} --metrics-listen {0}:{2}", host,
                            replicaPort, replicaMetricsPort),
                fmt::format("FARFRAME_TOKEN={}", kToken));
        }
        for (const ServerProcess& replica : replicas) replica.address();
        haproxy.emplace(
            fmt::format("/usr/sbin/haproxy -db -f '{}'", folder.write("haproxy.cfg", hastyConfig())),
            fmt::format("PROXY_LISTEN={} PROXY_METRICS_LISTEN=127.0.0.1:{} PROXY_CERTIFICATE='{}' REPLICA_PORT={} "
                        "REPLICA_METRICS_PORT={} REPLICAS=replicas.test NAMESERVER=127.0.0.1:{}",
                        options.server, proxyMetricsPort, certificate, replicaPort, replicaMetricsPort, names.port()));
        ASSERT_TRUE(eventually([&] { return replicasTakingKeys() == 2 || !haproxy->running(); }));
        ASSERT_TRUE(haproxy->running()) << haproxy->output("err");
        folder.write("bars.bin", barsVertices());
    }

    double replicasTakingKeys() const {
        return readMetric(proxyMetricsPort, R"(haproxy_backend_active_servers{proxy="replicas"})");
    }

    static size_t sessionsOn(const ServerProcess& replica) {
        return Client(replica.address(), kToken).sessions().size();
    }

    /// Of the only session.
    ServerProcess& homeReplica() { return sessionsOn(replicas.front()) == 1 ? replicas.front() : replicas.back(); }

    const TemporaryFolder folder;
    const std::string scene = folder.write("bars.gltf", barsDocument());
    /// Named as in a Kubernetes secret, with tls.key beside it.
    const std::string certificate = folder.write("tls.crt", contentOf(makeIdentity(folder, "tls") + ".pem"));
    const std::vector<std::string> hosts{"127.0.0.2", "127.0.0.3"};
    const int replicaPort = freePort(), replicaMetricsPort = freePort(), proxyMetricsPort = freePort();
    const client::ConnectionOptions options{.server = fmt::format("127.0.0.1:{}", freePort()),
                                            .tokenFile = folder.write("token", kToken),
                                            .authorityFile = certificate};
    const NameServer names{hosts};
    std::list<ServerProcess> replicas;
    std::optional<Process> haproxy;
};

TEST_F(Proxy, NewKeysGoToTheLeastLoadedReplicaAndDumpsFollowThem) {
    std::list<Visitor> visitors;
    for (int i = 0; i < 4; ++i) visitors.emplace_back(options, scene, 5 + i);
    EXPECT_EQ(sessionsOn(replicas.front()), 2);
    EXPECT_EQ(sessionsOn(replicas.back()), 2);

    std::this_thread::sleep_for(Seconds(1.5));
    client::Connection stranger(options);
    double distance = 5;
    for (Visitor& visitor : visitors) {
        EXPECT_NEAR(visitor.dumpedDepth(visitor.connection), distance, 1e-3);
        EXPECT_NEAR(visitor.dumpedDepth(stranger), distance++, 1e-3);
    }

    // Taking turns would give the emptied replica only one of the next two.
    for (const auto& session : Client(replicas.front().address(), kToken).sessions()) {
        visitors.remove_if([&](const Visitor& visitor) { return visitor.session.id() == session.id(); });
    }
    ASSERT_TRUE(eventually([&] {
        return sessionsOn(replicas.front()) == 0 &&
               readMetric(proxyMetricsPort, R"(haproxy_backend_current_sessions{proxy="replicas"})") == 2;
    }));
    for (int i = 0; i < 2; ++i) visitors.emplace_back(options, scene, 5);
    EXPECT_EQ(sessionsOn(replicas.front()), 2);
}

TEST_F(Proxy, AKilledReplicasClientResumesItsViewOnTheOther) {
    Visitor visitor(options, scene, 7);
    homeReplica().signal(SIGKILL);
    const Time killedAt = currentTime();
    ASSERT_TRUE(eventually([&] { return visitor.openings == 2 && visitor.sees(7); }));
    fmt::print("Resumed after {:.2f} s, with an upload and cold shaders\n", (currentTime() - killedAt).count());
    EXPECT_NEAR(visitor.dumpedDepth(visitor.connection), 7, 1e-3);
}

TEST_F(Proxy, ADrainingReplicaKeepsItsClientAndGetsNoOther) {
    Visitor old(options, scene, 7);
    ServerProcess& draining = homeReplica();
    draining.signal(SIGTERM);
    ASSERT_TRUE(eventually([&] { return replicasTakingKeys() == 1; }));

    const Visitor first(options, scene, 5), second(options, scene, 5), third(options, scene, 5);
    EXPECT_EQ(sessionsOn(draining), 1);
    EXPECT_NEAR(old.dumpedDepth(old.connection), 7, 1e-3);
    EXPECT_EQ(old.openings, 1);

    draining.signal(SIGTERM);
    EXPECT_TRUE(eventually([&] { return old.openings == 2 && old.sees(7); }));
    EXPECT_EQ(draining.exitStatus(), 0);
}

}  // namespace
}  // namespace farframe::server::test
