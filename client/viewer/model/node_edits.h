#pragma once

#include <cstdint>
#include <span>

#include "farframe/v1/edits.pb.h"

// What selecting, hiding and isolating do to a view's edits. Nodes go by their `object_id`.

namespace farframe::viewer {

/// Outlines that node, and no other. 0 outlines none.
void outlineOnly(v1::Edits& edits, uint32_t id);

/// The node's own flag, as the edits have it by now.
bool isVisible(const v1::Edits& edits, const v1::Node& node);
void setVisible(v1::Edits& edits, uint32_t id, bool visible);

/// `line` leads from a root down to the node, and `siblings` are the children of the top and of each ancestor. Those
/// without meshes stay, so that the lights do.
void isolate(v1::Edits& edits, std::span<const v1::Node> line, std::span<const v1::Node> siblings);

/// Makes every node as visible as `original` has it.
void restoreVisibility(v1::Edits& edits, const v1::Edits& original);

}  // namespace farframe::viewer
