#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "render/base/math.h"

namespace farframe::render {

constexpr uint kFirstAddedId = 1'000'000'000;
constexpr uint kIdsPerSlot = 100'000;

struct IndexRun {
    uint first = 0;
    uint count = 0;
};

/// Where one addition lies in the arrays of the scene that it has joined.
struct Part {
    std::string name;
    uint slot = 0;
    std::optional<uint> model;
    IndexRun nodes;  // its own node, then the model's
    IndexRun materials;
    IndexRun lights;
};

/// Nodes' indices shift as additions come and go. Their IDs, which `object_id` shows, do not.
struct Parts {
    uint baseNodes = 0;
    std::vector<Part> added;  // by rising slot

    /// Null for a node of the base scene.
    const Part* partOf(uint node) const {
        const auto after = std::ranges::upper_bound(added, node, {}, [](const Part& part) { return part.nodes.first; });
        return after == added.begin() ? nullptr : &*std::prev(after);
    }

    uint idOf(uint node) const {
        const Part* part = partOf(node);
        return part == nullptr ? node + 1 : kFirstAddedId + part->slot * kIdsPerSlot + (node - part->nodes.first);
    }

    std::optional<uint> nodeWithId(uint id) const {
        if (id < kFirstAddedId) return id >= 1 && id <= baseNodes ? std::optional(id - 1) : std::nullopt;
        const uint slot = (id - kFirstAddedId) / kIdsPerSlot, offset = id % kIdsPerSlot;
        const auto part = std::ranges::lower_bound(added, slot, {}, &Part::slot);
        if (part == added.end() || part->slot != slot || offset >= part->nodes.count) return std::nullopt;
        return part->nodes.first + offset;
    }
};

}  // namespace farframe::render
