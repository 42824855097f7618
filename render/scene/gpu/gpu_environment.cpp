#include "render/scene/gpu/gpu_environment.h"

#include <algorithm>
#include <cstring>
#include <glm/packing.hpp>

#include "render/gpu/uploader.h"

namespace farframe::render {
namespace {

constexpr float kBrightestTexel = 30000;

std::vector<std::byte> packHalves(std::span<const vec3> texels, float scale) {
    std::vector<std::byte> bytes(texels.size() * sizeof(uvec2));
    for (size_t i = 0; i < texels.size(); ++i) {
        const vec3 texel = texels[i] / scale;
        const uvec2 packed(glm::packHalf2x16({texel.r, texel.g}), glm::packHalf2x16({texel.b, 1}));
        std::memcpy(&bytes[i * sizeof packed], &packed, sizeof packed);
    }
    return bytes;
}

/// Every texel counts toward one of the result's, so that a small sun survives odd sizes.
std::vector<vec3> shrink(std::span<const vec3> texels, uvec2 from, uvec2 to) {
    std::vector<vec4> sums(size_t{to.x} * to.y, vec4(0));
    for (size_t y = 0; y < from.y; ++y) {
        for (size_t x = 0; x < from.x; ++x)
            sums[y * to.y / from.y * to.x + x * to.x / from.x] += vec4(texels[y * from.x + x], 1);
    }
    std::vector<vec3> means(sums.size());
    std::ranges::transform(sums, means.begin(), [](vec4 sum) { return vec3(sum) / sum.w; });
    return means;
}

}  // namespace

GpuEnvironment::GpuEnvironment(std::shared_ptr<gpu::Device> device, const Environment& environment) {
    for (const vec3& texel : environment.radiance) {
        scale_ = std::max(scale_, std::max({texel.r, texel.g, texel.b}) / kBrightestTexel);
    }
    const gpu::ImageDesc desc{gpu::Format::rgba16f, environment.size, gpu::mipCount(environment.size)};
    std::vector<Array<std::byte>> mips;
    mips.emplace_back(packHalves(environment.radiance, scale_));
    std::vector<vec3> level;
    for (uint mip = 1; mip < desc.mips; ++mip) {
        level = shrink(mip == 1 ? environment.radiance.span() : level, desc.sizeOf(mip - 1), desc.sizeOf(mip));
        mips.emplace_back(packHalves(level, scale_));
    }
    gpu::Uploader uploader(std::move(device));
    image_ = uploader.image(desc, mips);
    uploader.finish();
}

}  // namespace farframe::render
