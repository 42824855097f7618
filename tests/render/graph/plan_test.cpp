#include "render/graph/plan.h"

#include "tests/render/graph/toy_passes.h"
#include "tests/render/support/errors.h"

namespace farframe::render::test {
namespace {

TEST(Plan, RunsOnlyWhatIsNeeded) {
    Graph graph;
    const Image source = toyImage(graph, "source"), debug = toyImage(graph, "debug"), last = toyImage(graph, "last");
    graph.pass("fill").fill(source);
    drawInto(graph, "debug", source, debug);
    drawInto(graph, "finish", source, last);
    graph.keep(last);

    const Plan plan = makePlan(graph);
    EXPECT_EQ(plan.runs, (std::vector{true, false, true}));
    EXPECT_FALSE(plan.slotOf[debug.id]);
}

TEST(Plan, SharesMemoryOnlyBetweenLivesThatDoNotOverlap) {
    Graph graph;
    std::vector<Image> chain;
    for (const char* name : {"a", "b", "c", "d"}) chain.push_back(toyImage(graph, name));
    chain.push_back(toyImage(graph, "larger", 1, uvec2(16)));
    graph.pass("fill").fill(chain[0]);
    for (size_t i = 1; i < chain.size(); ++i) drawInto(graph, std::to_string(i), chain[i - 1], chain[i]);
    graph.keep(chain.back());

    const Plan plan = makePlan(graph);
    const auto slot = [&](size_t i) { return plan.slotOf[chain[i].id]; };
    EXPECT_EQ(slot(1), slot(3));
    for (size_t i = 1; i < chain.size(); ++i) EXPECT_NE(slot(i - 1), slot(i));
    EXPECT_NE(slot(4), slot(2));
}

TEST(Plan, RefusesAReadOfWhatNothingWrote) {
    Graph graph;
    const Image last = toyImage(graph, "last");
    drawInto(graph, "early", toyImage(graph, "unwritten"), last);
    graph.keep(last);
    EXPECT_TRUE(failsWith([&] { makePlan(graph); }, "'early' reads 'unwritten'"));
}

TEST(Pass, BindsByTheShadersNames) {
    Graph graph;
    const Image image = toyImage(graph, "image");
    EXPECT_TRUE(failsWith([&] { graph.pass("p", shaders::hiz).read("fine", image).dispatch(); }, "'fine'"));
    EXPECT_TRUE(failsWith([&] { graph.pass("p", shaders::hiz).write("coarser", image).dispatch(); }, "bind 'finer'"));
}

TEST(Pass, RefusesAFragmentOutputWithNoTarget) {
    Graph graph;
    const Image image = toyImage(graph, "image");
    EXPECT_TRUE(failsWith([&] { graph.pass("p", shaders::ao_blur).read("noisy", image).dispatch(); },
                          "the output 'result' of ao_blur.frag"));
}

/// Declares one frame with a history, and gives the keys of the memory behind its two halves.
History<std::string> historyKeys(GraphMemory& memory, bool cut = false, uvec2 size = uvec2(8)) {
    Graph graph(memory, cut);
    const History<Image> history = graph.history("past", {Format::rg32f, size}, toyMeaning());
    drawInto(graph, "accumulate", history.previous, history.current);
    memory = graph.memory();
    return {graph.resources()[history.current.id].key, graph.resources()[history.previous.id].key, history.valid};
}

TEST(GraphHistory, SwapsEachFrameAndEndsAtACutOrAResize) {
    GraphMemory memory;
    const History<std::string> first = historyKeys(memory), second = historyKeys(memory);
    EXPECT_FALSE(first.valid);
    EXPECT_TRUE(second.valid);
    EXPECT_EQ(second.previous, first.current);
    EXPECT_NE(second.current, first.current);

    EXPECT_FALSE(historyKeys(memory, true).valid);
    EXPECT_TRUE(historyKeys(memory).valid);
    EXPECT_FALSE(historyKeys(memory, false, uvec2(9)).valid);
}

TEST(GraphCache, OutlivesACutButNotAFrameWithoutIt) {
    GraphMemory memory;
    const auto frame = [&](bool declared, bool cut) {
        Graph graph(memory, cut);
        const bool valid = declared && graph.cached("cache", {Format::rg32f, uvec2(8)}, toyMeaning()).valid;
        memory = graph.memory();
        return valid;
    };
    EXPECT_FALSE(frame(true, false));
    EXPECT_TRUE(frame(true, true));
    frame(false, false);
    EXPECT_FALSE(frame(true, false));
}

TEST(GraphCache, OneOnDemandIsWrittenOnlyForAReader) {
    Graph graph;
    const Image cache = graph.cached("cache", {Format::rg32f, uvec2(8)}, toyMeaning(), Upkeep::onDemand).resource;
    graph.pass("fill").fill(cache);
    EXPECT_FALSE(makePlan(graph).runs.back());
    EXPECT_EQ(makePlan(graph).lapsed, std::vector{cache.id});
    EXPECT_TRUE(makePlan(graph).slots.empty());

    const Image last = toyImage(graph, "last");
    drawInto(graph, "read", cache, last);
    graph.keep(last);
    EXPECT_EQ(makePlan(graph).runs, std::vector(graph.steps().size(), true));
    EXPECT_TRUE(makePlan(graph).lapsed.empty());
}

TEST(Plan, WritesNoMipThatNothingReadsUnlessItOutlastsTheFrame) {
    for (const bool cached : {false, true}) {
        Graph graph;
        const ImageDesc desc{Format::rg32f, uvec2(8), 4};
        const Image pyramid = cached ? graph.cached("pyramid", desc, toyMeaning(), Upkeep::onDemand).resource
                                     : graph.image("pyramid", desc, toyMeaning());
        graph.pass("top").fill(pyramid.mip(0));
        for (uint mip = 1; mip < 4; ++mip) computeInto(graph, "reduce", pyramid.mip(mip - 1), pyramid.mip(mip));
        const Image last = toyImage(graph, "last");
        drawInto(graph, "finish", pyramid.mip(1), last);
        graph.keep(last);
        const std::vector<bool> runs = makePlan(graph).runs;
        EXPECT_EQ(std::vector(runs.end() - 5, runs.end()), (std::vector{true, true, cached, cached, true}));
    }
}

}  // namespace
}  // namespace farframe::render::test
