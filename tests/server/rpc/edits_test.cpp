#include <cmath>

#include "tests/server/rpc/test_server.h"

namespace farframe::server::test {
namespace {

using EditedViews = SharedServerTest;

constexpr const char* kLiveIds = "subscriptions { subscriptions { tap { address: 'object_id' } lossless {} } }";

std::string barRaised(int bar, double height) {
    return fmt::format("edits {{ nodes {{ key: 'bar {}' value {{ translation: [{}, {}, 0] }} }} }}", bar, bar - 4,
                       height);
}

/// Appends each picture as it comes, so that those before an error can be seen.
void dumpMany(const Client& client, const v1::View& view, const std::string& rest, std::vector<Dump>& dumps) {
    v1::DumpManyRequest request;
    *request.mutable_still()->mutable_view() = view;
    const auto context = client.context();
    const auto reader = client.render->DumpMany(context.get(), parse(rest, request));
    Array* last = nullptr;
    for (v1::DumpManyResponse message; reader->Read(&message);) {
        for (const v1::DumpResponse& event : message.events()) {
            if (event.has_header()) dumps.push_back({.header = event.header()});
            if (event.has_array()) last = &(dumps.back().arrays[event.array().address()] = {event.array()});
            if (event.has_chunk() && last != nullptr) last->append(event.chunk());
        }
    }
    throwUnlessOk(reader->Finish());
}

std::vector<v1::ListNodesResponse::Page> pagesOf(const Client& client, const v1::View& view, const std::string& rest) {
    v1::ListNodesRequest request;
    *request.mutable_view() = view;
    const auto context = client.context();
    const auto reader = client.render->ListNodes(context.get(), parse(rest, request));
    std::vector<v1::ListNodesResponse::Page> pages;
    for (v1::ListNodesResponse message; reader->Read(&message);) {
        if (message.has_page()) pages.push_back(message.page());
    }
    throwUnlessOk(reader->Finish());
    return pages;
}

TEST_F(EditedViews, AnInputCarriesOnlyWhatChangedAndNoOtherSessionSeesIt) {
    LiveSession editing(ann, bars, kLiveIds), other(ann, bars, kLiveIds);
    editing.send(barRaised(1, 50));
    EXPECT_EQ(editing.ask(barRaised(2, 50)).arrays.at(0).at(40, 24), 0) << "the first change holds";
    const Frame restored = editing.ask("edits { nodes { key: 'bar 1' value {} } }");
    EXPECT_EQ(restored.arrays.at(0).at(40, 24), 2);
    EXPECT_EQ(restored.arrays.at(0).at(56, 24), 0);
    EXPECT_EQ(other.ask("").arrays.at(0).at(56, 24), 3);

    const Dump held = ann.dump(parse<v1::DumpRequest>(editing.idField() + "taps { address: 'object_id' }"));
    EXPECT_EQ(held.header.view().edits().nodes_size(), 1);
    EXPECT_TRUE(ann.dump(held.header.view(), "taps { address: 'object_id' }").arrays.at("object_id").bytes ==
                restored.arrays.at(0).bytes);
}

TEST_F(EditedViews, AnInputIsTakenWholeOrNotAtAll) {
    LiveSession session(ann, bars, kLiveIds);
    session.answer();
    const auto withBad = [](const std::string& entry) {
        return "edits { nodes { key: 'bar 1' value { visible: false } } " + entry + " }";
    };
    EXPECT_FAILURE(session.ask(withBad("nodes { key: 'bar 9' value { label: 1 } }")), NOT_FOUND, "'bar 9'");
    for (const auto& [entry, words] : std::map<std::string, std::string>{
             {"nodes { key: 'bar 2' value { translation: [0, nan, 0] } }", "translation of the node 'bar 2'"},
             {"nodes { key: 'bar 2' value { rotation: [0, 0, 0, 0] } }", "not zero"},
             {"nodes { key: 'bar 2' value { scale: [1, 1] } }", "3 numbers, not 2"},
             {"nodes { key: 'bar 2' value { matrix: [1,0,0,5, 0,1,0,0, 0,0,1,0, 0,0,0,1] } }", "column by column"},
             {"materials { key: 'paint 2' value { base_color: [255, 0, 0] } }", "from 0 to 1"},
             {"lights { key: 'a' value { intensity: inf } }", "intensity"},
             {"additions { key: 0 value { name: 'a' light { inner_cone_angle: 1 } } }", "inner cone"}}) {
        const std::string input = withBad(entry);
        EXPECT_FAILURE(session.ask(input), INVALID_ARGUMENT, words);
    }
    EXPECT_EQ(session.ask("").arrays.at(0).at(40, 24), 2);
}

TEST_F(EditedViews, AModelIsAddedOnlyForWhoUploadedItAndAProbeNamesIt) {
    v1::View view = parse("scene { name: 'empty' } edits { additions { key: 7 value { name: 'fence' } } }", bars);
    v1::SceneSource& model = *view.mutable_edits()->mutable_additions()->at(7).mutable_model() = bars.scene();
    v1::ProbeRequest request = parse<v1::ProbeRequest>("x: 56 y: 24");
    *request.mutable_still()->mutable_view() = view;
    const v1::ProbeResponse::Surface surface = ann.probe(request).surface();
    EXPECT_EQ(surface.node().index() + 1, 1'000'700'003);
    EXPECT_EQ(surface.node().name(), "bar 2");
    EXPECT_EQ(surface.material().name(), "paint 2");
    EXPECT_EQ(ann.dump(view, "taps { address: 'label' }").header.description().scene().added_nodes().at(1'000'700'003),
              "fence/bar 2");

    (*model.mutable_files()->mutable_resources())["extra"] = ann.upload("secret.bin", "only Ann has this");
    bob.barsView();
    EXPECT_FAILURE(bob.dump(view, "taps { address: 'depth' }"), FAILED_PRECONDITION, "secret.bin");
}

TEST_F(EditedViews, EachOfManyHasTheBytesOfItsOwnDumpWhateverOthersAskedBetween) {
    const std::string taps = "taps { address: 'final' } taps { address: 'depth' } ";
    std::vector<Dump> many;
    dumpMany(ann, bars,
             taps + "items {} items { " + cameraAt(1) + barRaised(1, 0.5) + " } items { time_seconds: 1 } items { " +
                 barRaised(1, 0.25) + " }",
             many);
    ASSERT_EQ(many.size(), 4);
    EXPECT_EQ(many[3].header.view().camera().eye().x(), 1) << "what an item leaves out stays";
    const v1::View bobs = parse(barRaised(3, 2), bob.barsView());
    for (const size_t item : {3, 0, 2, 1}) {
        bob.dump(bobs, taps);
        const Dump alone = ann.dump(many[item].header.view(), taps);
        for (const char* address : {"final", "depth"})
            EXPECT_TRUE(alone.arrays.at(address).bytes == many[item].arrays.at(address).bytes) << item << address;
        EXPECT_FALSE(alone.arrays.at("depth").bytes == many[(item + 1) % 4].arrays.at("depth").bytes);
    }
}

TEST_F(EditedViews, MotionLeadsToTheNextItemInAnyPipeline) {
    std::vector<Dump> many;
    dumpMany(ann, parse("pipeline: 'forward'", bars),
             "taps { address: 'motion' } taps { address: 'depth' } motion_to_next: true uncompressed: true brief: true "
             "items {} items { " +
                 barRaised(2, 0.5) + " } items { " + cameraAt(1) + " }",
             many);
    const auto flowOf = [&](size_t item, uint32_t x) {
        const Array& motion = many.at(item).arrays.at("motion");
        return render::dvec2(motion.at(x, 24, 0), motion.at(x, 24, 1));
    };
    EXPECT_LT(glm::distance(flowOf(0, 56), {0, -8}) + glm::length(flowOf(0, 72)), 0.02);
    EXPECT_LT(glm::distance(flowOf(1, 56), {-16, 0}), 0.02);
    EXPECT_EQ(glm::length(flowOf(2, 56)), 0);
    EXPECT_TRUE(many[0].header.has_description());
    EXPECT_FALSE(many[2].header.has_description() || many[2].header.has_view());
}

TEST_F(EditedViews, AnItemThatFailsComesAfterAllBeforeIt) {
    std::vector<Dump> many;
    EXPECT_FAILURE(
        dumpMany(ann, bars, "taps { address: 'depth' } items {} items {} items { " + barRaised(9, 1) + " }", many),
        NOT_FOUND, "'bar 9'");
    ASSERT_EQ(many.size(), 2);
    EXPECT_NEAR(many[1].arrays.at("depth").at(20, 24), 10, 1e-4);
}

TEST_F(EditedViews, NodesComeInPagesThatFitAMessage) {
    v1::View view = bars;
    for (uint32_t slot = 0; slot < 10'000; ++slot)
        (*view.mutable_edits()->mutable_additions())[slot].set_name(fmt::format("group {}", slot));
    const auto pages = pagesOf(ann, view, "");
    EXPECT_GT(pages.size(), 1);
    int count = 0;
    for (const auto& page : pages) count += page.nodes_size();
    EXPECT_EQ(count, 10'008);
    const auto found = pagesOf(ann, view, "search: 'BAR' first: 2 count: 1").at(0);
    EXPECT_EQ(found.total(), 8);
    EXPECT_EQ(found.nodes(0).materials(0), "paint 2");
    EXPECT_EQ(found.nodes(0).bounds_min().x(), -2);
}

}  // namespace
}  // namespace farframe::server::test
