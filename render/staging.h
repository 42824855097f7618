#pragma once

#include "render/staged_scene.h"

namespace farframe::render {

using Stages = std::initializer_list<std::shared_ptr<StagedScene>>;

/// The scene that `request` asks for, with its edits' values set. It is one of `known` if only those values differ:
/// then nothing is laid out or uploaded. `withNames` gives it an assembly even if there are no edits.
std::shared_ptr<StagedScene> stage(const FrameRequest& request, Stages known, bool withNames = false);

}  // namespace farframe::render
