#pragma once

#include <gtest/gtest.h>

#include <map>
#include <string>
#include <vector>

#include "render/renderer.h"

namespace farframe::render::test {

/// One validating device for the whole program. Any validation message fails the test that caused it.
const std::shared_ptr<gpu::Device>& device();

/// A buffer's decoded values. A table's words are its columns, and its rows its rows.
struct Values {
    uvec2 size{0};
    uint layers = 1;
    uint channels = 1;
    std::vector<float> data;

    float at(uint x, uint y, uint channel = 0, uint layer = 0) const {
        return data.at(((size_t{layer} * size.y + y) * size.x + x) * channels + channel);
    }
    float at(uvec2 pixel, uint channel = 0) const { return at(pixel.x, pixel.y, channel); }
    vec3 rgb(uvec2 pixel) const { return {at(pixel, 0), at(pixel, 1), at(pixel, 2)}; }
    bool operator==(const Values&) const = default;
};

/// So that a failed comparison does not print every texel.
inline void PrintTo(const Values& values, std::ostream* out) {
    *out << values.size.x << 'x' << values.size.y << 'x' << values.channels << " values";
}

Values valuesOf(const TapResult& tap);

struct Shot {
    FrameResult frame;
    std::map<std::string, Values> buffers;

    const Values& operator[](const std::string& address) const { return buffers.at(address); }
    /// Where a point of the scene is in the picture; pixel centres are at halves.
    dvec2 project(const dvec3& point) const;
    uvec2 pixelOf(const dvec3& point) const { return project(point); }
    bool hasPass(const std::string& name) const;
    /// Whether the pass is in the frame and was not skipped.
    bool ran(const std::string& name) const;
};

/// Renders one frame, and reads back the values at `addresses`.
Shot shoot(Renderer& renderer, FrameRequest request, const std::vector<std::string>& addresses);
/// The last of `frames` frames from a clean start, as a dump renders them.
Shot shoot(FrameRequest request, const std::vector<std::string>& addresses, uint frames = 1);

/// A small, exact view at high quality and without anti-aliasing, unless `settings` says otherwise.
FrameRequest viewOf(std::shared_ptr<const GpuScene> scene, dvec3 eye, dvec3 target, const SettingTexts& settings = {},
                    uvec2 size = {128, 96});

// Scenes. Each named one is loaded once for the whole program.
std::shared_ptr<const GpuScene> upload(Scene scene);
std::shared_ptr<const GpuScene> builtinScene(const std::string& name);
/// A path under ../shared/scenes. Begin the test with SKIP_WITHOUT_SHARED_FILES().
std::shared_ptr<const GpuScene> sharedScene(const std::string& path);
Scene importFile(const std::string& path);
std::shared_ptr<const GpuEnvironment> uniformEnvironment(vec3 radiance);

}  // namespace farframe::render::test
