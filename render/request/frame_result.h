#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "render/graph/tap.h"
#include "render/scene/camera.h"
#include "render/settings/settings.h"

namespace farframe::render {

class GpuScene;

struct SceneSummary {
    std::string name;
    std::vector<std::string> warnings;
    WorldBounds bounds;  // without strays
    std::vector<std::string> subscenes, cameras, variants, clips;
    std::vector<double> clipDurations;
    uint64_t nodeCount = 0, triangleCount = 0, materialCount = 0, textureCount = 0, lightCount = 0;
    std::map<uint, std::string> addedNodes;  // by ID; of very many, only the first

    bool operator==(const SceneSummary&) const = default;
};

/// What stays the same from frame to frame.
struct FrameDescription {
    SceneSummary scene;
    std::string pipeline;
    SettingTexts settings;
    FrameLayout layout;
    std::vector<std::string> ignoredSettings;  // that no pass looked at

    bool operator==(const FrameDescription&) const = default;
};

struct FrameResult {
    /// The same pointer for as long as nothing in it changes.
    std::shared_ptr<const FrameDescription> description;
    std::shared_ptr<const GpuScene> scene;  // with what edits add
    uvec2 size{0};
    Camera camera;
    double time = 0;
    std::vector<float> passMilliseconds;  // in the layout's order
    std::map<std::string, double> statistics;
    std::vector<std::string> warnings;
    bool converged = false;  // more frames of the same request would look the same
    float recordMilliseconds = 0;
    std::vector<TapResult> taps;
};

}  // namespace farframe::render
