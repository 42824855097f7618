#include "render/renderer.h"
#include "render/scene/gpu/gpu_environment.h"
#include "render/scene/gpu/gpu_scene.h"
#include "render/settings/setting.h"

namespace farframe::render {
namespace {

constexpr Limits kSharpening{0, 2};
const Setting<float> kSharpenMip1{"textures.sharpen_mip1", 0, kSharpening,
                                  "Sharpens each texture's first mip. A change loads the scene again."};
const Setting<float> kSharpenMip2{"textures.sharpen_mip2", 0, kSharpening, "The same for the second mip."};
const Setting<float> kSharpenMip3{"textures.sharpen_mip3", 0, kSharpening, "The same for the third mip."};
const Setting<float> kSharpenMip4{"textures.sharpen_mip4", 0, kSharpening, "The same for all further mips."};

}  // namespace

ImportOptions importOptions(const gpu::Device& device, const Settings& settings) {
    return {.keepBlockCompression = device.info().prefersBlockCompression,
            .mipSharpening = {settings[kSharpenMip1], settings[kSharpenMip2], settings[kSharpenMip3],
                              settings[kSharpenMip4]},
            .deviceBudget = device.info().memoryBytes};
}

std::shared_ptr<const GpuScene> upload(std::shared_ptr<gpu::Device> device, Scene scene,
                                       std::shared_ptr<const DerivedCache> cache) {
    return std::make_shared<GpuScene>(std::move(device), std::move(scene), std::move(cache));
}

std::shared_ptr<const GpuEnvironment> upload(std::shared_ptr<gpu::Device> device, const Environment& environment) {
    return std::make_shared<GpuEnvironment>(std::move(device), environment);
}

const Scene& sceneData(const GpuScene& scene) {
    return scene.data();
}

std::optional<uint> nodeWithId(const GpuScene& scene, uint id) {
    return scene.parts().nodeWithId(id);
}

uint64_t deviceBytes(const GpuScene& scene) {
    return scene.geometry().bytes() + scene.materials().bytes();
}

}  // namespace farframe::render
