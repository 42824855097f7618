#pragma once

#include "tests/render/support/scene_builder.h"

namespace farframe::render::test {

/// A view lit by point and spot lights alone.
inline FrameRequest lampLitView(const SceneBuilder& builder, dvec3 eye, dvec3 target, SettingTexts settings = {}) {
    settings.insert({{"sun.intensity", "0"}, {"environment.intensity", "0"}});
    return viewOf(builder.upload(), eye, target, settings);
}

/// Where the ray through a pixel's centre meets the plane Y = 0.
inline dvec3 floorPointAt(const Shot& shot, uvec2 pixel) {
    const dmat4 worldFromClip = glm::inverse(shot.frame.camera.clipFromView * shot.frame.camera.viewFromWorld);
    const auto atDeviceDepth = [&](double depth) {
        const dvec4 point = worldFromClip * dvec4((dvec2(pixel) + 0.5) / dvec2(shot.frame.size) * 2.0 - 1.0, depth, 1);
        return dvec3(point) / point.w;
    };
    const dvec3 from = atDeviceDepth(1);
    const dvec3 along = atDeviceDepth(0.5) - from;
    return from - along * (from.y / along.y);
}

inline std::vector<uvec2> everyPixelOf(const Shot& shot) {
    std::vector<uvec2> pixels;
    for (uint y = 0; y < shot.frame.size.y; ++y) {
        for (uint x = 0; x < shot.frame.size.x; ++x) pixels.emplace_back(x, y);
    }
    return pixels;
}

}  // namespace farframe::render::test
