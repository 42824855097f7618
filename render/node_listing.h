#pragma once

#include "render/request/node_list.h"
#include "render/staged_scene.h"

namespace farframe::render {

/// At the stage's present pose. Gives how many nodes the filter admits.
uint listNodes(const StagedScene& stage, const NodeQuery& query, const NodeVisitor& visit);

/// What SceneSummary::addedNodes holds.
std::map<uint, std::string> namesOfAddedNodes(const GpuScene& scene);

}  // namespace farframe::render
