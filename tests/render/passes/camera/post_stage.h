#pragma once

#include <algorithm>
#include <cmath>

#include "tests/render/support/scene_builder.h"

namespace farframe::render::test {

/// Flat cards that glow, seen head-on. A unit is a pixel, and the origin is the picture's centre.
struct CardStage : SceneBuilder {
    static constexpr uvec2 kSize{128, 96};

    explicit CardStage(vec3 backdrop = vec3(0)) { card({0, 0, -100}, {400, 400}, backdrop); }

    uint card(dvec3 center, dvec2 halfSize, vec3 radiance, double turn = 0) {
        Material material = lambert(vec3(0));
        material.emissive = radiance;
        const glm::dquat rotation = glm::dquat(dvec3(0, 0, turn)) * upTo({0, 0, 1});
        return add(quadShape(), material, {center, rotation, {halfSize.x, 1, halfSize.y}});
    }

    /// With all that would change the cards' colours switched off, unless `settings` says otherwise.
    FrameRequest view(SettingTexts settings = {}) const {
        settings.insert({{"environment.intensity", "0"},
                         {"sun.intensity", "0"},
                         {"ao", "none"},
                         {"exposure", "0"},
                         {"bloom.intensity", "0"},
                         {"motion_blur.shutter", "0"},
                         {"tonemap.curve", "none"},
                         {"tonemap.dither", "false"}});
        FrameRequest request = viewOf(upload(), {0, 0, 100}, {0, 0, 0}, settings, kSize);
        request.camera.lens = Orthographic{kSize.y};
        return request;
    }
};

inline void panTo(FrameRequest& request, dvec2 position) {
    request.camera.eye = dvec3(position, 100);
    request.camera.target = dvec3(position, 0);
}

/// From 0 to 255.
inline float displayedCode(float linear) {
    const float clipped = std::clamp(linear, 0.0F, 1.0F);
    return 255 * (clipped <= 0.0031308F ? 12.92F * clipped : 1.055F * std::pow(clipped, 1 / 2.4F) - 0.055F);
}

inline void forEachPixel(uvec2 size, const std::function<void(uvec2)>& visit) {
    for (uint y = 0; y < size.y; ++y) {
        for (uint x = 0; x < size.x; ++x) visit({x, y});
    }
}

/// Of the first channel.
inline double meanOfRed(const Values& values) {
    double sum = 0;
    forEachPixel(values.size, [&](uvec2 pixel) { sum += values.at(pixel); });
    return sum / (values.size.x * values.size.y);
}

/// The centre of the light in one channel, in pixels.
inline dvec2 centerOfLight(const Values& values, uint channel = 0) {
    dvec3 sum(0);
    forEachPixel(values.size,
                 [&](uvec2 pixel) { sum += dvec3(dvec2(pixel) + 0.5, 1) * double{values.at(pixel, channel)}; });
    return dvec2(sum) / sum.z;
}

}  // namespace farframe::render::test
