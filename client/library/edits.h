#pragma once

#include <cstdint>
#include <string>

#include "farframe/v1/render_service.pb.h"

namespace farframe::client {

inline constexpr uint32_t kSlotCount = 10'000;

/// The `object_id` of the node that a slot of Edits.additions adds.
constexpr uint32_t idOfSlot(uint32_t slot) {
    return 1'000'000'000 + 100'000 * slot;
}

/// The key in Edits.nodes that fits the node with this `object_id`, and no other.
std::string keyOfNode(uint32_t id);

/// What the server does with changes: each entry replaces the one with its key, and an empty entry removes it.
void applyEdits(v1::Edits& edits, const v1::Edits& changes);

/// The fewest changes that turn one into the other.
v1::Edits editsBetween(const v1::Edits& from, const v1::Edits& to);

/// Turns the view of the item before into this item's.
void applyItem(v1::View& view, const v1::DumpManyRequest::Item& item);

}  // namespace farframe::client
