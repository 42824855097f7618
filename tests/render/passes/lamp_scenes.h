#pragma once

#include <algorithm>
#include <glm/gtc/constants.hpp>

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

struct Lamp {
    Light light;
    dvec3 position;
    dvec3 direction{0, -1, 0};
};

/// What white Lambert at `point`, facing up, gives back, by KHR_lights_punctual.
inline double floorRadianceFrom(const Lamp& lamp, dvec3 point) {
    const double distance = glm::distance(lamp.position, point);
    const dvec3 toLight = (lamp.position - point) / distance;
    double irradiance = lamp.light.intensity / (distance * distance);
    if (lamp.light.range) irradiance *= std::max(1 - std::pow(distance / *lamp.light.range, 4), 0.0);
    if (lamp.light.type == LightType::spot) {
        const double outer = std::cos(lamp.light.outerConeAngle);
        const double cosine = glm::dot(glm::normalize(lamp.direction), -toLight);
        irradiance *=
            std::pow(std::clamp((cosine - outer) / (std::cos(lamp.light.innerConeAngle) - outer), 0.0, 1.0), 2);
    }
    return irradiance * std::max(toLight.y, 0.0) / glm::pi<double>();
}

inline SceneBuilder floorUnder(const std::vector<Lamp>& lamps, double halfSize) {
    SceneBuilder builder;
    builder.floor(halfSize);
    for (const Lamp& lamp : lamps) builder.light(lamp.light, lamp.position, lamp.direction);
    return builder;
}

/// At every pixel of the floor. Lights have their shadows, so acne fails this too.
inline void expectAnalyticFloor(const FrameRequest& request, const std::vector<Lamp>& lamps) {
    const Shot shot = shoot(request, {"hdr", "depth"});
    int lit = 0;
    for (const uvec2 pixel : everyPixelOf(shot)) {
        if (std::isinf(shot["depth"].at(pixel))) continue;
        const dvec3 point = floorPointAt(shot, pixel);
        double expected = 0;
        for (const Lamp& lamp : lamps) expected += floorRadianceFrom(lamp, point);
        ASSERT_NEAR(shot["hdr"].at(pixel), expected, 0.01 * expected + 0.002) << pixel.x << ',' << pixel.y;
        lit += expected > 0.05 ? 1 : 0;
    }
    EXPECT_GT(lit, 500);
}

}  // namespace farframe::render::test
