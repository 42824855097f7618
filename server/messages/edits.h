#pragma once

#include <vector>

#include "farframe/v1/edits.pb.h"
#include "render/request/node_list.h"
#include "render/scene/edits/edits.h"

namespace farframe::server {

/// Each entry of `changes` takes the place of the one with its key, and an empty one removes it.
void applyChanges(v1::Edits& edits, const v1::Edits& changes);

/// Without the numbers: what is left decides whether they fit a scene.
v1::Edits shapeOf(v1::Edits edits);

/// The models that are added, each once, in the order in which toEdits counts them.
std::vector<const v1::SceneSource*> modelsOf(const v1::Edits& edits);

/// Refuses what can be told to be wrong without a scene. Null if there are none.
std::shared_ptr<const render::Edits> toEdits(const v1::Edits& edits);

v1::Node toProto(const render::NodeInfo& node);

}  // namespace farframe::server
