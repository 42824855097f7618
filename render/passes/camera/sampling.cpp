#include "render/passes/camera/sampling.h"

#include <fmt/format.h>

#include <cmath>

namespace farframe::render {
namespace {

const Setting<Antialiasing> kAntialiasing{
    "antialiasing",
    Antialiasing::taa,
    {"none", "fxaa", "taa"},
    "Smooths edges: from one frame's contrast (FXAA), or by gathering samples over frames (TAA)."};
const Setting<float> kResolutionScale{
    "resolution.scale",
    1,
    {0.1, 1},
    "The share of the picture's width and height that is rendered while anything moves. TAA restores detail."};

/// A step is a share of the size that was asked for. Were a smaller stream to multiply it, little of the picture would
/// be left, and for little gain: by then the time goes into triangles.
QualityStep resolutionStep(double percent, double streamScale) {
    return {fmt::format("{}% resolution", percent),
            {{kResolutionScale.info().name, fmt::to_string(std::min(percent / 100.0 / streamScale, 1.0))}},
            percent < 50};
}

}  // namespace

Antialiasing antialiasing(const Frame& frame) {
    return frame.settings[kAntialiasing];
}

void resampleView(Frame& frame, std::optional<vec2> jitter) {
    const float whileMoving = frame.settings[kResolutionScale];
    const float scale = frame.stillFrames > 0 ? 1 : whileMoving;
    ViewSetup setup = frame.view.setup;
    setup.size = glm::max(uvec2(glm::round(vec2(frame.outputSize) * scale)), kMinFrameSize);
    if (jitter) {
        setup.jitter = *jitter;
        // Gathered samples resolve finer texture than one frame can, though in motion not all that the output could.
        setup.textureLodBias = (std::log2(scale) - 1) / 2;
        frame.graph.report().statistics["taa.jitter_x"] = jitter->x;
        frame.graph.report().statistics["taa.jitter_y"] = jitter->y;
    }
    frame.view = View(frame.graph, setup);
}

std::vector<QualityStep> resolutionSteps(double streamScale, const std::vector<QualityStep>& others) {
    std::vector<QualityStep> steps{resolutionStep(71, streamScale), resolutionStep(50, streamScale)};
    steps.insert(steps.end(), others.begin(), others.end());
    for (const double percent : {37.5, 30.0, 25.0}) steps.push_back(resolutionStep(percent, streamScale));
    return steps;
}

}  // namespace farframe::render
