#include <gtest/gtest.h>

#include <algorithm>
#include <random>

#include "render/graph/plan.h"
#include "tests/render/graph/toy_passes.h"

// The validation layer misses hazards on attachments, so this checks barriers against Vulkan's rules directly.
namespace farframe::render::test {
namespace {

bool covers(uint64_t flags, uint64_t wanted) {
    return (flags & wanted) == wanted;
}

/// Follows one mip of one piece of memory, and keeps each earlier access with what is known to come after it.
class HazardModel {
public:
    void pass(const Barrier& barrier) {
        if (barrier.fromLayout != VK_IMAGE_LAYOUT_UNDEFINED) {
            EXPECT_EQ(barrier.fromLayout, layout_);
        }
        const bool changesLayout = barrier.fromLayout != barrier.toLayout;
        for (Earlier& earlier : earlier_) {
            const bool direct = earlier.stages != 0 && covers(barrier.fromStages, earlier.stages);
            const bool ordered = direct || (barrier.fromStages & earlier.before) != 0;
            if (direct && covers(barrier.fromAccess, earlier.unflushed)) earlier.unflushed = 0;
            EXPECT_TRUE(!changesLayout || (ordered && earlier.unflushed == 0)) << "a layout changes too early";
            if (ordered) earlier.before |= barrier.toStages;
            if (ordered && earlier.unflushed == 0) earlier.visibleTo.push_back(barrier);
        }
        if (changesLayout) earlier_ = {{.writes = true, .before = barrier.toStages, .visibleTo = {barrier}}};
        layout_ = barrier.toLayout;
    }

    void access(const Access& access) {
        EXPECT_EQ(access.layout, layout_);
        for (const Earlier& earlier : earlier_) {
            if (!earlier.writes && access.writes == 0) continue;
            EXPECT_TRUE(covers(earlier.before, access.stages)) << "two accesses may overlap";
            const auto shows = [&](const Barrier& barrier) {
                return covers(barrier.toStages, access.stages) &&
                       covers(barrier.toAccess, access.reads | access.writes);
            };
            EXPECT_TRUE(!earlier.writes || std::ranges::any_of(earlier.visibleTo, shows)) << "a write is not visible";
        }
        if (access.writes != 0) earlier_.clear();
        earlier_.push_back({access.stages, access.writes != 0, access.writes});
    }

private:
    struct Earlier {
        VkPipelineStageFlags2 stages = 0;
        bool writes = false;
        VkAccessFlags2 unflushed = 0;
        VkPipelineStageFlags2 before = 0;
        std::vector<Barrier> visibleTo;
    };

    VkImageLayout layout_ = VK_IMAGE_LAYOUT_UNDEFINED;
    std::vector<Earlier> earlier_;
};

Graph randomGraph(uint seed) {
    std::minstd_rand random(seed);
    Graph graph;
    std::vector<Image> images;
    const Buffer table = graph.table<vec2>("table", 64, toyMeaning());
    graph.pass("start").fill(table);
    for (int step = 0; step < 40; ++step) {
        const std::string name = std::to_string(step);
        if (images.size() < 2 || random() % 5 == 0) {
            if (images.size() > 2) images.erase(images.begin());
            images.push_back(toyImage(graph, name, 2));
            graph.pass(name).fill(images.back());
            graph.keep(images.back());
            continue;
        }
        const Image from = images[random() % images.size()].mip(random() % 2);
        const Image to = images[random() % images.size()].mip(random() % 2);
        if (from.id == to.id && from.part.firstMip == to.part.firstMip) continue;
        const std::array<std::function<void()>, 5> kinds{
            [&] { computeInto(graph, name, from, to); }, [&] { drawInto(graph, name, from, to); },
            [&] { blendInto(graph, name, from, to); }, [&] { graph.pass(name).blit(from, to); },
            [&] {
                graph.pass(name).copy(from, table);
                graph.readBack(name, table);
            }};
        kinds[random() % kinds.size()]();
    }
    return graph;
}

TEST(Barriers, LeaveNoHazardInRandomGraphsOverTwoFrames) {
    for (uint seed = 1; seed <= 100 && !HasFailure(); ++seed) {
        SCOPED_TRACE(seed);
        const Graph graph = randomGraph(seed);
        const Plan plan = makePlan(graph);
        SyncStates states;
        std::map<std::pair<uint, uint>, HazardModel> models;
        for (int frame = 0; frame < 2; ++frame) {
            const std::vector<std::vector<Barrier>> barriers = planBarriers(graph, plan, states);
            for (size_t step = 0; step < barriers.size(); ++step) {
                for (const Barrier& barrier : barriers[step]) models[{barrier.slot, barrier.mip}].pass(barrier);
                if (step == plan.runs.size() || !plan.runs[step]) continue;
                for (const Use& use : graph.steps()[step].uses) {
                    for (uint mip = 0; mip < use.part.mips; ++mip)
                        models[{*plan.slotOf[use.resource], use.part.firstMip + mip}].access(use.access);
                }
            }
        }
    }
}

TEST(Barriers, AreTight) {
    Graph graph;
    const Image source = toyImage(graph, "source"), made = toyImage(graph, "made");
    const Image first = toyImage(graph, "first", 1, uvec2(4)), second = toyImage(graph, "second", 1, uvec2(2));
    graph.pass("fill").fill(source);
    computeInto(graph, "make", source, made);
    drawInto(graph, "read", made, first);
    drawInto(graph, "read_again", made, second);
    graph.keep(first);
    graph.keep(second);

    const Plan plan = makePlan(graph);
    SyncStates states;
    const std::vector<std::vector<Barrier>> barriers = planBarriers(graph, plan, states);
    const auto onMade = [&](size_t step) {
        return std::ranges::find(barriers[step], *plan.slotOf[made.id], &Barrier::slot);
    };
    ASSERT_NE(onMade(2), barriers[2].end());
    EXPECT_EQ(onMade(2)->fromStages, VK_PIPELINE_STAGE_2_COMPUTE_SHADER_BIT);
    EXPECT_EQ(onMade(2)->toStages, VK_PIPELINE_STAGE_2_FRAGMENT_SHADER_BIT);
    EXPECT_EQ(onMade(3), barriers[3].end()) << "a second reader waits for nothing";
}

}  // namespace
}  // namespace farframe::render::test
