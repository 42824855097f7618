// Seeded properties of arbitrary message sequences. FARFRAME_SEEDS=N tries more of them.

#include <random>
#include <set>

#include "tests/server/rpc/test_server.h"

namespace farframe::server::test {
namespace {

/// Fills any message from its descriptor, so a new field is tried as soon as it exists. Values are mostly plausible,
/// or nothing would get past the first check.
class MessageMaker {
public:
    explicit MessageMaker(uint32_t seed) : random_(seed) {}

    bool chance(double probability) { return std::bernoulli_distribution(probability)(random_); }

    template <typename Message>
    Message make() {
        return parse<Message>(fieldsOf(*Message::descriptor(), 0.25));
    }

private:
    using Field = google::protobuf::FieldDescriptor;

    std::string pick(const std::vector<std::string>& usual, const std::vector<std::string>& odd) {
        const std::vector<std::string>& choices = chance(0.93) ? usual : odd;
        return choices[random_() % choices.size()];
    }

    std::string fieldsOf(const google::protobuf::Descriptor& type, double density) {
        std::string text;
        for (int i = 0; i < type.field_count(); ++i) {
            const Field& field = *type.field(i);
            const bool rare = field.name() == "view" || field.name() == "environment" || field.name() == "mip";
            if (!chance(rare ? 0.05 : density)) continue;
            for (int count = field.is_repeated() ? 1 + random_() % 2 : 1; count > 0; --count) {
                text += fmt::format("{}: {} ", field.name(), valueOf(field));
            }
        }
        return text;
    }

    std::string valueOf(const Field& field) {
        switch (field.cpp_type()) {
            case Field::CPPTYPE_MESSAGE:
                return messageOf(*field.message_type());
            case Field::CPPTYPE_STRING:
                return "'" + textOf(field.name()) + "'";
            case Field::CPPTYPE_BOOL:
                return chance(0.5) ? "true" : "false";
            case Field::CPPTYPE_DOUBLE:
            case Field::CPPTYPE_FLOAT:
                return pick({"0.5", "1", "3", "40"}, {"0", "-1", "nan", "inf", "-inf", "1e30", "1e-30"});
            case Field::CPPTYPE_ENUM:
                return pick({"1", "2", "3"}, {"0", "4", "-1", "99"});
            default:
                return pick({"0", "0", "1", "2", "17"}, {"5000", "4294967295"});
        }
    }

    std::string messageOf(const google::protobuf::Descriptor& type) {
        // A built-in scene, or the default size, would only make the test slow.
        const auto side = [&] { return pick({"16", "33", "64"}, {"0", "1", "15", "4097", "4294967295"}); };
        if (type.name() == "Size") return fmt::format("{{ width: {} height: {} }}", side(), side());
        if (type.name() == "View") return fmt::format("{{ {} scene {{ name: '?' }} }}", fieldsOf(type, 0.2));
        if (type.options().map_entry() && type.map_value()->type() == Field::TYPE_STRING) {
            return pick(
                {"{ key: 'sun.intensity' value: '2' }", "{ key: 'adaptive' value: 'true' }"},
                {"{ key: 'sun.intensity' value: 'nan' }", "{ key: 'quality' }", "{ key: '\\0' value: '%s{}' }"});
        }
        return "{ " + fieldsOf(type, type.name() == "Preview" ? 0.2 : 0.7) + "}";
    }

    std::string textOf(const std::string& field) {
        const std::vector<std::string> odd{
            "0", "-1", "all", "*", "@", "a@b@c", "../..", "%n{}\\n", std::string(3000, 'x')};
        return field == "address" ? pick({"final", "depth", "normal", "object_id"}, odd) : pick({""}, odd);
    }

    std::mt19937 random_;
};

class Sequences : public SharedServerTest {
protected:
    static uint32_t seedCount() {
        const char* count = std::getenv("FARFRAME_SEEDS");
        return count != nullptr ? std::stoul(count) : 4;
    }

    /// Runs `action`, which may be refused with a sentence but must not fail in any other way.
    static bool succeedsOrIsRefused(const std::function<void()>& action) {
        try {
            action();
            return true;
        } catch (const Failure& failure) {
            const std::set refusals{Code::INVALID_ARGUMENT, Code::NOT_FOUND, Code::UNIMPLEMENTED,
                                    Code::RESOURCE_EXHAUSTED};
            const std::string text = failure.what();
            if (!refusals.contains(failure.code()) || !(text.ends_with('.') || text.ends_with('?'))) throw;
            return false;
        }
    }

    void sendAnything(MessageMaker& maker, LiveSession& session) {
        if (maker.chance(0.2)) session.acknowledge(maker.make<v1::Acknowledgement>().frame_number());
        if (maker.chance(0.1)) session.write({});
        if (maker.chance(0.15)) {
            succeedsOrIsRefused([&] { ann.dump(parse(session.idField(), maker.make<v1::DumpRequest>())); });
        }
        if (maker.chance(0.05)) {
            succeedsOrIsRefused([&] { ann.probe(parse(session.idField(), maker.make<v1::ProbeRequest>())); });
        }
        auto input = maker.make<v1::Input>();
        input.set_keyframe(input.keyframe() && maker.chance(0.2));  // each may cost half a second
        if (input.has_settings())
            input.mutable_settings()->mutable_values()->insert(bars.settings().begin(), bars.settings().end());
        session.send(input);
    }
};

TEST_F(Sequences, EachInputIsAnsweredOrRejectedAndABystanderSeesNothing) {
    LiveSession bystander(bob, bob.barsView(), "frozen: true");
    bystander.answer();
    const auto dumpRequest = parse<v1::DumpRequest>(bystander.idField() + "taps { address: 'final' }");
    const std::string before = bob.dump(dumpRequest).arrays.at("final").bytes;

    int answered = 0, rejected = 0;
    for (uint32_t seed = 1; seed <= seedCount(); ++seed) {
        SCOPED_TRACE(seed);
        MessageMaker maker(seed);
        LiveSession session(ann, bars);
        session.answer();
        for (int i = 0; i < 20; ++i) {
            sendAnything(maker, session);
            ++(succeedsOrIsRefused([&] { session.answer(); }) ? answered : rejected);
        }

        // Now without waiting, and then back to a known view. Odd seeds vanish instead.
        for (int i = 0; i < 20; ++i) sendAnything(maker, session);
        if (seed % 2 == 1) continue;
        auto known =
            parse<v1::Input>("frozen: false subscriptions { subscriptions { tap { address: 'depth' } lossless {} } }");
        *known.mutable_view() = bars;
        session.send(known);
        Frame frame;
        while (!succeedsOrIsRefused([&] { frame = session.answer(); })) {
        }
        EXPECT_NEAR(frame.arrays.at(0).at(20, 24), 10, 1e-4);
    }
    EXPECT_GT(answered, rejected / 3);
    EXPECT_GT(rejected, 0);
    EXPECT_TRUE(bob.dump(dumpRequest).arrays.at("final").bytes == before);
}

TEST_F(Sequences, NoUploadLeavesAPart) {
    for (uint32_t seed = 1; seed <= 10 * seedCount(); ++seed) {
        MessageMaker maker(seed);
        const auto call = ann.context();
        v1::UploadResponse response;
        const auto writer = ann.assets->Upload(call.get(), &response);
        const std::string content = std::to_string(seed);
        const std::vector<std::string> messages{
            fmt::format("header {{ file {{ sha256: '{}' }} bytes: {} }}", sha256(content), content.size()),
            fmt::format("data: '{}'", content)};
        for (const std::string& message : messages) {
            if (maker.chance(0.2)) writer->Write(maker.make<v1::UploadRequest>());
            if (maker.chance(0.8)) writer->Write(parse<v1::UploadRequest>(message));
        }
        writer->WritesDone();
        const bool stored = succeedsOrIsRefused([&] { throwUnlessOk(writer->Finish()); });
        EXPECT_EQ(ann.has(content), stored) << seed;
        EXPECT_EQ(server.folder.countParts(), 0) << seed;
    }
}

}  // namespace
}  // namespace farframe::server::test
