#include "render/passes/transparency/smoke/air.h"

namespace farframe::render {
namespace {

const Setting<float> kFogDensity{
    "fog.density", 0, {0, 1e6}, "Optical depth per scene unit: over a distance d, exp(-density * d) gets through."};
const Setting<vec3> kFogColor{
    "fog.color", vec3(1), {0, 1}, "The share of light that fog scatters and does not absorb."};
const Setting<float> kFogAnisotropy{
    "fog.anisotropy", 0.4F, {-0.9, 0.9}, "Above 0, fog is brighter when you look toward a light."};
const Setting<float> kFogShafts{
    "fog.shafts", 1, {0, 16}, "Scales the light that fog scatters from the sun and from spot lights; 1 is physical."};

// Any thinner, and the shaders could not divide by it.
constexpr float kThinnestFog = 1e-30F;

}  // namespace

Air::Air(const Frame& frame, const SceneLighting& sceneLighting)
    : AirConstants{.fogAlbedo = frame.settings[kFogColor],
                   .fogDensity = frame.settings[kFogDensity] >= kThinnestFog ? frame.settings[kFogDensity] : 0,
                   .anisotropy = frame.settings[kFogAnisotropy],
                   .shafts = frame.settings[kFogShafts],
                   .skyDistance = glm::length(frame.view.eye) + frame.scene.bounds.radius(),
                   .spots = uvec4(~0U),
                   .lightCount = static_cast<uint>(sceneLighting.lights.visible.size()),
                   .shadowedLights = sceneLighting.lights.shadowed},
      lighting(sceneLighting),
      view(frame.view.constants) {
    const uvec2 size = frame.view.extent();
    const uint divisor = divideRoundingUp(std::min(size.x, size.y), frame.byQuality(64, 96, 360));
    coarseSize = {divideRoundingUp(size.x, divisor), divideRoundingUp(size.y, divisor)};
    coarsePixel = vec2(size) / vec2(coarseSize);

    lighting.lights.shadowTaps = std::min(lighting.lights.shadowTaps, 1U);
    for (uint index = 0; index < lightCount && spotCount < kMaxSmokeSpots; ++index) {
        if (isSpot(lighting.lights.visible[index])) spots[static_cast<int>(spotCount++)] = index;
    }
    constants = frame.graph.upload(static_cast<const AirConstants&>(*this));
}

}  // namespace farframe::render
