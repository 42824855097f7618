#pragma once

#include <algorithm>

#include "tests/render/support/scene_builder.h"

namespace farframe::render::test {

/// For what has to hold in all pipelines.
struct EachPipeline : testing::TestWithParam<std::string> {
    /// As a default dump of it would be, but small and without anti-aliasing.
    static FrameRequest requestFor(std::shared_ptr<const GpuScene> scene, const CameraRequest& camera,
                                   const SettingTexts& settings = {}) {
        FrameRequest request = viewOf(std::move(scene), dvec3(0), dvec3(1), settings, {96, 72});
        request.camera = camera;
        request.pipeline = GetParam();
        request.settings.set("probes.count", "300");
        return request;
    }

    static float finalAt(const Shot& shot, const dvec3& point, uint channel = 1) {
        return shot["final"].at(shot.pixelOf(point), channel);
    }
};

#define FOR_EACH_PIPELINE(suite) \
    INSTANTIATE_TEST_SUITE_P(, suite, testing::ValuesIn(pipelineNames()), [](const auto& info) { return info.param; })

inline bool warnsOf(const Shot& shot, std::string_view words) {
    return std::ranges::any_of(shot.frame.warnings,
                               [&](const std::string& text) { return text.find(words) != text.npos; });
}

inline float largestDifference(const Values& a, const Values& b) {
    float largest = 0;
    for (size_t i = 0; i < a.data.size(); ++i) largest = std::max(largest, std::abs(a.data[i] - b.data.at(i)));
    return largest;
}

}  // namespace farframe::render::test
