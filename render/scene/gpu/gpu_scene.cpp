#include "render/scene/gpu/gpu_scene.h"

#include "render/scene/edits/assembly.h"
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

GpuScene::GpuScene(std::shared_ptr<gpu::Device> device, Scene scene, std::shared_ptr<const DerivedCache> cache)
    : device_(std::move(device)), cache_(std::move(cache)), parts_{static_cast<uint>(scene.nodes.size())} {
    gpu::Uploader uploader(device_);
    geometry_ = std::make_shared<GpuGeometry>(scene, uploader);
    materials_ = std::make_shared<GpuMaterials>(device_, scene, editable_, uploadTextures(scene, uploader), uploader);
    uploader.finish();
    dropBulkData(scene);
    data_ = std::make_shared<Scene>(std::move(scene));
    defaultLayout_ = layout(data_->defaultSubscene, std::nullopt);
}

GpuScene::GpuScene(Shared base, std::vector<Shared> models, const std::shared_ptr<const Assembly>& assembly,
                   Editable editable)
    : device_(base->device_),
      sources_(std::move(models)),
      data_(assembly ? assembly->scene() : base->data_),
      parts_(assembly ? assembly->parts() : base->parts_),
      editable_(std::move(editable)),
      geometry_(base->geometry_),
      materials_(base->materials_) {
    gpu::Uploader uploader(device_);
    GpuTextures textures = materials_->textures();
    std::vector<const GpuGeometry*> geometries;
    for (const Shared& model : sources_) {
        textures.insert(textures.end(), model->materials().textures().begin(), model->materials().textures().end());
        geometries.push_back(&model->geometry());
    }
    if (!sources_.empty()) geometry_ = std::make_shared<GpuGeometry>(*geometry_, geometries, parts_, uploader);
    if (!sources_.empty() || editable_.materials != base->editable_.materials)
        materials_ = std::make_shared<GpuMaterials>(device_, *data_, editable_, std::move(textures), uploader);
    uploader.finish();
    sources_.push_back(std::move(base));
}

GpuScene::Shared GpuScene::withEditable(const Shared& base, const Editable& editable) {
    if (editable == Editable{}) return base;
    const std::scoped_lock lock(base->mutex_);
    std::erase_if(base->editables_, [](const auto& entry) { return entry.second.expired(); });
    std::weak_ptr<const GpuScene>& known = base->editables_[editable];
    Shared scene = known.lock();
    if (!scene) known = scene = std::make_shared<GpuScene>(base, std::vector<Shared>(), nullptr, editable);
    return scene;
}

std::shared_ptr<const SceneLayout> GpuScene::layout(uint subscene, std::optional<uint> variant) const {
    const std::scoped_lock lock(mutex_);
    std::weak_ptr<const SceneLayout>& known = layouts_[{subscene, variant}];
    std::shared_ptr<const SceneLayout> layout = known.lock();
    if (!layout) known = layout = layOut(*this, subscene, variant);
    return layout;
}

}  // namespace farframe::render
