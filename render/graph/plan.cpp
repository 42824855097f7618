#include "render/graph/plan.h"

#include <algorithm>

#include "render/base/error.h"
#include "render/graph/batches.h"

namespace farframe::render {
namespace {

// Every image can be tapped and zeroed, so that a tap never changes how one is stored.
constexpr VkImageUsageFlags kBaseUsage =
    VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT;

constexpr Access kSharedImage{VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT, VK_ACCESS_2_MEMORY_READ_BIT, 0,
                              VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL};
constexpr Access kHostRead{VK_PIPELINE_STAGE_2_HOST_BIT, VK_ACCESS_2_HOST_READ_BIT};

VkImageUsageFlags usageFor(const Access& access) {
    if ((access.reads & VK_ACCESS_2_INPUT_ATTACHMENT_READ_BIT) != 0)
        return VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT;
    switch (access.layout) {
        case VK_IMAGE_LAYOUT_GENERAL:
            return VK_IMAGE_USAGE_STORAGE_BIT;
        case VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL:
            return VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT;
        case VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL:
            return VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT;
        default:
            return 0;
    }
}

bool isKeptUp(const Resource& resource) {
    return resource.kept || (resource.lifetime != Lifetime::transient && resource.upkeep == Upkeep::always);
}

bool outlastsAStill(const Resource& resource) {
    return resource.lifetime == Lifetime::published ||
           (resource.lifetime == Lifetime::persistent && resource.purity != Purity::none);
}

struct Needs {
    std::vector<uint> mips;  // by resource
    std::vector<bool> steps;

    bool has(uint resource) const { return mips[resource] != 0; }
};

/// A bit for each mip. What outlasts the frame counts as one piece, since a later frame may read any of it.
uint mipsOf(const Graph& graph, const Use& use) {
    const bool isTransient = graph.resources()[use.resource].lifetime == Lifetime::transient;
    return isTransient ? ((1U << use.part.mips) - 1) << use.part.firstMip : ~0U;
}

/// Walks back from the end. Any write may be partial, so all earlier writers of a needed mip run.
template <typename Test>
Needs needsOf(const Graph& graph, Test isWanted) {
    Needs needs{.steps = std::vector<bool>(graph.steps().size())};
    for (const Resource& resource : graph.resources()) needs.mips.push_back(isWanted(resource) ? ~0U : 0);
    for (size_t i = needs.steps.size(); i-- > 0;) {
        const Step& step = graph.steps()[i];
        needs.steps[i] = !step.skipped && std::ranges::any_of(step.uses, [&](const Use& use) {
            return use.access.writes != 0 && (needs.mips[use.resource] & mipsOf(graph, use)) != 0;
        });
        if (!needs.steps[i]) continue;
        for (const Use& use : step.uses) needs.mips[use.resource] |= mipsOf(graph, use);
    }
    return needs;
}

Needs needsOfTaps(const Graph& graph) {
    const std::vector<Resource>& resources = graph.resources();
    const auto isTap = [](const Resource& resource) {
        return resource.lifetime == Lifetime::host && !resource.incidental;
    };
    Needs needs = needsOf(graph, isTap);
    // A frame that needs one such cache is lit. A pass takes its caches to be good together, so all are kept up, and
    // beside the light, the reports cost little.
    for (uint id = 0; id < resources.size(); ++id) {
        if (!needs.has(id) || !outlastsAStill(resources[id])) continue;
        return needsOf(graph, [](const Resource& any) {
            return any.lifetime == Lifetime::host || (outlastsAStill(any) && isKeptUp(any));
        });
    }
    // What has been worked out anyway is still reported.
    for (size_t i = 0; i < needs.steps.size(); ++i) {
        const std::vector<Use>& uses = graph.steps()[i].uses;
        const auto isReport = [&](const Use& use) { return resources[use.resource].incidental; };
        const auto isThere = [&](const Use& use) { return isReport(use) || needs.has(use.resource); };
        if (std::ranges::any_of(uses, isReport) && std::ranges::all_of(uses, isThere)) needs.steps[i] = true;
    }
    return needs;
}

struct Life {
    std::optional<size_t> firstStep;
    size_t lastStep = 0;
    VkImageUsageFlags usage = kBaseUsage;
};

std::vector<Life> findLives(const Graph& graph, const std::vector<bool>& runs) {
    std::vector<Life> lives(graph.resources().size());
    for (size_t i = 0; i < runs.size(); ++i) {
        const Step& step = graph.steps()[i];
        for (const Use& use : step.uses) {
            const Resource& resource = graph.resources()[use.resource];
            Life& life = lives[use.resource];
            life.usage |= usageFor(use.access);
            if (!runs[i]) continue;
            if (!life.firstStep && resource.lifetime == Lifetime::transient && use.seesEarlierContent) {
                fail(ErrorKind::internal, "Pass '{}' reads '{}' before anything has written it.", step.pass,
                     resource.name);
            }
            life.firstStep = life.firstStep.value_or(i);
            life.lastStep = i;
        }
    }
    // A history's two images swap roles in the next frame.
    for (uint id = 0; id < lives.size(); ++id) {
        if (const std::optional<uint> twin = graph.resources()[id].twin) lives[id].usage |= lives[*twin].usage;
    }
    return lives;
}

/// Moves `state` on to `access`, and gives the barrier that this takes, if any.
std::optional<Barrier> transition(SyncState& state, const Access& access) {
    const SyncState before = state;
    if (access.writes != 0 || access.layout != before.layout) {
        state = {access.layout, access.stages, access.writes};
        if (access.writes == 0) state.readStages = access.stages, state.readAccess = access.reads;
        const VkPipelineStageFlags2 earlier = before.writeStages | before.readStages;
        if (earlier == 0 && access.layout == before.layout) return std::nullopt;
        return Barrier{0,
                       0,
                       earlier,
                       before.writeAccess,
                       access.stages,
                       access.reads | access.writes,
                       before.layout,
                       access.layout};
    }
    state.readStages |= access.stages;
    state.readAccess |= access.reads;
    if (before.writeStages == 0 || (state.readStages == before.readStages && state.readAccess == before.readAccess)) {
        return std::nullopt;
    }
    // To all readers so far, so that every pairing of their stages and accesses is covered.
    return Barrier{
        0, 0, before.writeStages, before.writeAccess, state.readStages, state.readAccess, state.layout, state.layout};
}

class BarrierPlanner {
public:
    BarrierPlanner(const Graph& graph, const Plan& plan, SyncStates& states)
        : graph_(graph), plan_(plan), states_(states), touched_(graph.resources().size()) {
        states_.resize(plan.slots.size());
        for (size_t slot = 0; slot < plan.slots.size(); ++slot) {
            const Resource& resource = graph.resources()[plan.slots[slot].resource];
            const bool shared = resource.image && resource.lifetime == Lifetime::imported;
            states_[slot].resize(
                resource.image ? resource.image->mips : 1,
                shared ? SyncState{.layout = kSharedImage.layout, .readStages = kSharedImage.stages} : SyncState{});
        }
    }

    std::vector<Barrier> before(const StepBatch& batch) {
        Accesses merged;
        for (const size_t step : batch) merge(graph_.steps()[step], merged);
        std::vector<Barrier> barriers;
        for (const auto& [part, access] : merged) advance(part.first, part.second, access, barriers);
        return barriers;
    }

    /// Hands results to the host, and leaves shared images as every session expects them.
    std::vector<Barrier> atEnd() {
        std::vector<Barrier> barriers;
        for (uint slot = 0; slot < plan_.slots.size(); ++slot) {
            const Resource& resource = graph_.resources()[plan_.slots[slot].resource];
            const bool shared = resource.lifetime == Lifetime::imported || resource.lifetime == Lifetime::published;
            if (resource.lifetime == Lifetime::host) advance(slot, 0, kHostRead, barriers);
            if (!shared || !resource.image) continue;
            for (uint mip = 0; mip < resource.image->mips; ++mip) advance(slot, mip, kSharedImage, barriers);
        }
        return barriers;
    }

private:
    using Accesses = std::map<std::pair<uint, uint>, Access>;  // by slot and mip

    void merge(const Step& step, Accesses& merged) {
        for (const Use& use : step.uses) {
            discardOnFirstUse(use.resource);
            for (uint mip = use.part.firstMip; mip < use.part.firstMip + use.part.mips; ++mip) {
                Access& access = merged.try_emplace({*plan_.slotOf[use.resource], mip}, use.access).first->second;
                if (access.layout != use.access.layout) {
                    fail(ErrorKind::internal, "Pass '{}' uses a mip of '{}' in two ways at once.", step.pass,
                         graph_.resources()[use.resource].name);
                }
                access.stages |= use.access.stages;
                access.reads |= use.access.reads;
                access.writes |= use.access.writes;
            }
        }
    }

    /// The last tenant's work still has to end, but its texels need not survive.
    void discardOnFirstUse(uint resource) {
        if (touched_[resource] || graph_.resources()[resource].lifetime != Lifetime::transient) return;
        touched_[resource] = true;
        for (SyncState& state : states_[*plan_.slotOf[resource]]) state.layout = VK_IMAGE_LAYOUT_UNDEFINED;
    }

    void advance(uint slot, uint mip, const Access& access, std::vector<Barrier>& barriers) {
        if (std::optional<Barrier> barrier = transition(states_[slot][mip], access)) {
            barrier->slot = slot;
            barrier->mip = mip;
            barriers.push_back(*barrier);
        }
    }

    const Graph& graph_;
    const Plan& plan_;
    SyncStates& states_;
    std::vector<bool> touched_;
};

}  // namespace

Plan makePlan(const Graph& graph) {
    const std::vector<Resource>& resources = graph.resources();
    const Needs needs = graph.servesOnlyTaps() ? needsOfTaps(graph) : needsOf(graph, isKeptUp);
    Plan plan{.runs = needs.steps, .slotOf = std::vector<std::optional<uint>>(resources.size())};
    const std::vector<Life> lives = findLives(graph, plan.runs);

    std::vector<uint> byFirstUse;
    for (uint id = 0; id < resources.size(); ++id) {
        if (!needs.has(id) && resources[id].lifetime == Lifetime::persistent) {
            plan.lapsed.push_back(id);
        } else if (lives[id].firstStep || resources[id].lifetime == Lifetime::persistent) {
            byFirstUse.push_back(id);
        }
    }
    std::ranges::stable_sort(byFirstUse, {}, [&](uint id) { return lives[id].firstStep; });

    std::vector<size_t> busyUntil;
    for (const uint id : byFirstUse) {
        const Resource& resource = resources[id];
        const auto isFree = [&](uint slot) {
            const Resource& tenant = resources[plan.slots[slot].resource];
            return resource.lifetime == Lifetime::transient && tenant.lifetime == Lifetime::transient &&
                   busyUntil[slot] < *lives[id].firstStep && tenant.image == resource.image &&
                   plan.slots[slot].usage == lives[id].usage && tenant.bytes() == resource.bytes();
        };
        // The one that has been free longest is the least likely to make a step wait.
        std::optional<uint> chosen;
        for (uint slot = 0; slot < plan.slots.size(); ++slot) {
            if (isFree(slot) && (!chosen || busyUntil[slot] < busyUntil[*chosen])) chosen = slot;
        }
        if (!chosen) {
            chosen = plan.slots.size();
            plan.slots.push_back({id, lives[id].usage});
            busyUntil.emplace_back();
        }
        plan.slotOf[id] = chosen;
        busyUntil[*chosen] = lives[id].lastStep;
    }
    plan.batches = batchSteps(graph, plan);
    return plan;
}

Plan planOneStep(const Graph& graph, const Plan& whole, size_t step) {
    Plan plan{.runs = std::vector<bool>(whole.runs.size()),
              .slotOf = std::vector<std::optional<uint>>(whole.slotOf.size())};
    plan.runs[step] = true;
    plan.batches.push_back({step});
    for (const Use& use : graph.steps()[step].uses) {
        if (plan.slotOf[use.resource]) continue;
        plan.slotOf[use.resource] = plan.slots.size();
        plan.slots.push_back({use.resource, whole.slots[*whole.slotOf[use.resource]].usage});
    }
    return plan;
}

std::vector<std::vector<Barrier>> planBarriers(const Graph& graph, const Plan& plan, SyncStates& states) {
    BarrierPlanner planner(graph, plan, states);
    std::vector<std::vector<Barrier>> barriers;
    barriers.reserve(plan.batches.size() + 1);
    for (const StepBatch& batch : plan.batches) barriers.push_back(planner.before(batch));
    barriers.push_back(planner.atEnd());
    return barriers;
}

}  // namespace farframe::render
