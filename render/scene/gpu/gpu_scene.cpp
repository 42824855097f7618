#include "render/scene/gpu/gpu_scene.h"

#include "render/scene/gpu/scene_layout.h"
#include "render/scene/rays/proxy_material.h"

namespace farframe::render {
namespace {

void dropBulkData(Scene& scene) {
    for (Texture& texture : scene.textures) keepThumbnail(texture);
    for (Mesh& mesh : scene.meshes) {
        for (Primitive& primitive : mesh.primitives) {
            primitive.normals.clear();
            primitive.tangents.clear();
        }
    }
}

}  // namespace

GpuScene::GpuScene(std::shared_ptr<gpu::Device> device, Scene scene, const Progress& progress,
                   std::shared_ptr<const DerivedCache> cache)
    : device_(std::move(device)), cache_(std::move(cache)), data_(std::move(scene)) {
    gpu::Uploader uploader(device_);
    if (progress) progress("uploading geometry", 0, 0);
    geometry_.emplace(data_, uploader);
    materials_.emplace(device_, data_, uploader, progress);
    uploader.finish();
    dropBulkData(data_);
    defaultLayout_ = layout(data_.defaultSubscene, std::nullopt);
}

std::shared_ptr<const SceneLayout> GpuScene::layout(uint subscene, std::optional<uint> variant) const {
    const std::scoped_lock lock(layoutMutex_);
    std::weak_ptr<const SceneLayout>& known = layouts_[{subscene, variant}];
    std::shared_ptr<const SceneLayout> layout = known.lock();
    if (!layout) known = layout = layOut(device_, *this, subscene, variant);
    return layout;
}

}  // namespace farframe::render
