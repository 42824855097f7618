#include "render/graph/addresses.h"

#include "render/graph/plan.h"
#include "render/graph/taps/taps.h"
#include "tests/render/graph/toy_passes.h"
#include "tests/render/support/errors.h"

namespace farframe::render::test {
namespace {

using Names = std::vector<std::string>;

Graph foggyFrame() {
    Graph graph;
    const Image depth = toyImage(graph, "depth"), hdr = toyImage(graph, "hdr");
    graph.pass("prepass").fill(depth);
    drawInto(graph, "light", depth, hdr);
    blendInto(graph, "fog", depth, hdr);
    graph.keep(hdr);
    const Graph::Scope scope(graph, "bloom");
    drawInto(graph, "down", hdr, toyImage(graph, "small"));
    return graph;
}

TEST(Addresses, NameEachWriteAndEachRead) {
    const Graph graph = foggyFrame();
    const FrameLayout layout = Addresses(graph).layout();
    ASSERT_EQ(layout.passes.size(), 4U);
    EXPECT_EQ(layout.passes[2].inputs, (Names{"depth@prepass", "hdr@light"}));
    EXPECT_EQ(layout.passes[2].outputs, Names{"hdr@fog"});
    EXPECT_EQ(layout.passes[3].outputs, Names{"bloom/small@bloom/down"});
}

TEST(Addresses, ExpandWildcardsAndSuggestTheNearest) {
    const Graph graph = foggyFrame();
    const FrameLayout layout = Addresses(graph).layout();
    EXPECT_EQ(layout.expand("all"), (Names{"depth", "hdr@light", "hdr", "bloom/small"}));
    EXPECT_EQ(layout.expand("hdr@*"), (Names{"hdr@light", "hdr@fog"}));
    EXPECT_EQ(layout.expand("bloom/*"), Names{"bloom/small"});
    EXPECT_TRUE(failsWith([&] { layout.expand("dpeth"); }, "'depth'"));
    EXPECT_TRUE(failsWith([&] { layout.expand("hdr@fgo"); }, "'hdr@fog'"));
}

TEST(Addresses, ATapComesBeforeTheNextWrite) {
    Graph graph = foggyFrame();
    const std::vector<Tap> taps{{.address = "hdr@light", .form = TapForm::raw}};
    attachTaps(graph, Addresses(graph), taps);
    Names order;
    for (const Step& step : graph.steps()) order.push_back(step.pass);
    EXPECT_EQ(order, (Names{"prepass", "light", "", "fog", "bloom/down"}));
}

TEST(Addresses, ATapMakesAnIdlePassRun) {
    Graph graph = foggyFrame();
    EXPECT_FALSE(makePlan(graph).runs[3]);
    const std::vector<Tap> taps{{.address = "bloom/small"}};
    attachTaps(graph, Addresses(graph), taps);
    EXPECT_TRUE(makePlan(graph).runs[3]);
}

TEST(Addresses, FitOnlyAGraphOfTheSameShape) {
    enum Change { nothing, size, unit, passName, source, blending, order, changes };
    const auto declare = [](int change) {
        Graph graph;
        Meaning meaning = toyMeaning();
        meaning.fields[1].unit = change == unit ? "feet" : "rods";
        const Image first = graph.image("first", {Format::rg32f, uvec2(change == size ? 9 : 8)}, meaning);
        const Image second = toyImage(graph, "second"), last = toyImage(graph, "last");
        if (change != order) graph.zero(last.id);
        (change == blending ? blendInto : drawInto)(graph, change == passName ? "lamp" : "lump",
                                                    change == source ? second : first, last);
        if (change == order) graph.zero(last.id);
        return graph;
    };
    const Addresses addresses(declare(nothing));
    for (int change = nothing; change < changes; ++change)
        EXPECT_EQ(addresses.fit(declare(change)), change == nothing) << change;
}

}  // namespace
}  // namespace farframe::render::test
