#include "server/rpc/access.h"

#include "tests/server/rpc/test_server.h"
#include "tests/server/support/process.h"

namespace farframe::server::test {
namespace {

using Tokens = SharedServerTest;

TEST_F(Tokens, EveryMethodButHealthNeedsOne) {
    const auto& pool = *google::protobuf::DescriptorPool::generated_pool();
    for (const char* token : {"", "anns-secre", "anns-secret2", "# Ann"}) {
        const Client stranger(server->address(), token);
        for (const char* name : {"farframe.v1.RenderService", "farframe.v1.AssetService"}) {
            const google::protobuf::ServiceDescriptor& service = *pool.FindServiceByName(name);
            for (int i = 0; i < service.method_count(); ++i) {
                const std::string method = fmt::format("/{}/{}", name, service.method(i)->name());
                EXPECT_FAILURE(stranger.callRaw(method, ""), UNAUTHENTICATED, "token") << method;
            }
        }
        EXPECT_TRUE(stranger.healthy());
    }
}

TEST_F(Tokens, ReflectionNeedsOneToo) {
    const std::string method = "/grpc.reflection.v1alpha.ServerReflection/ServerReflectionInfo";
    const std::string listServices = "\x3a\x01*";
    EXPECT_NE(ann.callRaw(method, listServices).find("farframe.v1.RenderService"), std::string::npos);
    EXPECT_THROW(Client(server->address()).callRaw(method, listServices), Failure);
}

TEST_F(Tokens, OneHolderCannotReachAnothersSession) {
    LiveSession session(ann, bars);
    session.untilIdle();
    EXPECT_EQ(session.sessionId.size(), std::strlen("route-1.") + 32);
    EXPECT_TRUE(bob.sessions().empty());
    EXPECT_FAILURE(bob.dump(parse<v1::DumpRequest>(session.idField())), NOT_FOUND, "no session");
    EXPECT_FAILURE(bob.probe(parse<v1::ProbeRequest>(session.idField())), NOT_FOUND, "no session");
    EXPECT_FAILURE(bob.call(&RenderStub::Invite, session.idField()), NOT_FOUND, "no session");
    EXPECT_FAILURE(bob.call(&RenderStub::CloseSession, session.idField()), NOT_FOUND, "no session");
    EXPECT_EQ(ann.sessions().size(), 1);
}

TEST_F(Tokens, OneHolderCannotOpenAnothersUploadEvenWhenItIsLoaded) {
    const std::string document = R"({"asset": {"version": "2.0", "copyright": "Ann"}})";
    v1::View view = bars;
    view.mutable_scene()->mutable_files()->clear_resources();
    *view.mutable_scene()->mutable_files()->mutable_document() = ann.upload("private.gltf", document);
    ann.dump(view, "");
    EXPECT_FALSE(bob.has(document));
    EXPECT_FAILURE(bob.dump(view, ""), FAILED_PRECONDITION, "upload it first");
}

class Tls : public testing::Test {
protected:
    const TemporaryFolder folder;
    const std::string host = makeIdentity(folder, "server");
    const std::string member = makeIdentity(folder, "member");
};

TEST_F(Tls, BeyondLoopbackItTakesTlsAndATokenOrInsecure) {
    const auto check = [](const AccessConfig& config, const char* address) { Access(config, Address::parse(address)); };
    for (const char* address : {"127.0.0.1:1", "127.1.2.3:1", "[::1]:1", "localhost:1"})
        EXPECT_NO_THROW(check({}, address));
    const AccessConfig tlsOnly{.tlsCert = host + ".pem", .tlsKey = host + ".key"};
    for (const char* address : {"0.0.0.0:1", "[::]:1"}) {
        EXPECT_FAILURE(check({}, address), INVALID_ARGUMENT, "--insecure");
        EXPECT_FAILURE(check({.token = "t"}, address), INVALID_ARGUMENT, "--insecure");
        EXPECT_FAILURE(check(tlsOnly, address), INVALID_ARGUMENT, "--insecure");
        EXPECT_NO_THROW(check({.token = "t", .tlsCert = tlsOnly.tlsCert, .tlsKey = tlsOnly.tlsKey}, address));
        EXPECT_NO_THROW(check({.insecure = true}, address));
    }
}

TEST_F(Tls, UnusableFilesAreNamed) {
    const auto check = [](const AccessConfig& config) { Access(config, Address::parse("127.0.0.1:1")); };
    EXPECT_FAILURE(check({.tlsCert = host + ".pem"}), INVALID_ARGUMENT, "both");
    EXPECT_FAILURE(check({.tlsCert = host + ".key", .tlsKey = host + ".key"}), INVALID_ARGUMENT, "--tls-cert");
    EXPECT_FAILURE(check({.tlsCert = host + ".pem", .tlsKey = member + ".key"}), INVALID_ARGUMENT, "--tls-key");
    EXPECT_FAILURE(check({.tokenFile = host + ".missing"}), INVALID_ARGUMENT, "--token-file");
    EXPECT_FAILURE(check({.tokenFile = folder.write("empty", "# none yet\n")}), INVALID_ARGUMENT, "no token");
    EXPECT_FAILURE(check({.tokenFile = folder.write("spaced", "one\ntwo words")}), INVALID_ARGUMENT, "Line 2");
}

TEST_F(Tls, OnlyClientsWithTheRightCertificateGetIn) {
    TestServer server([&](Config& config) {
        config.access.tlsCert = host + ".pem";
        config.access.tlsKey = host + ".key";
        config.access.tlsClientCa = member + ".pem";
    });
    const auto callAs = [&](const std::string& identity, const char* token = kAnnsToken) {
        const auto credentials = grpc::SslCredentials(
            {contentOf(host + ".pem"), contentOf(identity + ".key"), contentOf(identity + ".pem")});
        Client(server->address(), token, credentials).sessions();
    };
    EXPECT_NO_THROW(callAs(member));
    EXPECT_FAILURE(callAs(member, ""), UNAUTHENTICATED, "token");
    EXPECT_THROW(callAs(makeIdentity(folder, "outsider")), Failure);
    EXPECT_THROW(callAs(folder.path() + "/nobody"), Failure);
    EXPECT_THROW(Client(server->address(), kAnnsToken).sessions(), Failure);
}

}  // namespace
}  // namespace farframe::server::test
