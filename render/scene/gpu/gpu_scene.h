#pragma once

#include <map>
#include <mutex>

#include "render/scene/gpu/geometry.h"
#include "render/scene/gpu/materials.h"

namespace farframe::render {

class Assembly;
class DerivedCache;
struct SceneLayout;

/// A scene on the device, shared by all sessions that show it.
class GpuScene {
public:
    using Shared = std::shared_ptr<const GpuScene>;

    GpuScene(std::shared_ptr<gpu::Device> device, Scene scene, std::shared_ptr<const DerivedCache> cache = nullptr);
    /// `base` as a view edits it, on the same vertices and textures. `assembly` is of `base` and `models`, or null.
    GpuScene(Shared base, std::vector<Shared> models, const std::shared_ptr<const Assembly>& assembly,
             Editable editable);

    /// `base` with nothing added, shared by all who hold it with the same parts editable.
    static Shared withEditable(const Shared& base, const Editable& editable);

    const std::shared_ptr<gpu::Device>& device() const { return device_; }
    /// With only what rays and framing need on the host: no normals or tangents, and a thumbnail of each texture.
    const Scene& data() const { return *data_; }
    const std::shared_ptr<const Scene>& sharedData() const { return data_; }
    const Parts& parts() const { return parts_; }
    const Editable& editable() const { return editable_; }
    const GpuGeometry& geometry() const { return *geometry_; }
    const GpuMaterials& materials() const { return *materials_; }
    /// Null if nothing outlives the process.
    const DerivedCache* cache() const { return cache_.get(); }

    /// Made when it is first asked for, and shared while anyone holds it. It must not outlive this scene.
    std::shared_ptr<const SceneLayout> layout(uint subscene, std::optional<uint> variant) const;

private:
    std::shared_ptr<gpu::Device> device_;
    std::shared_ptr<const DerivedCache> cache_;
    std::vector<Shared> sources_;
    std::shared_ptr<const Scene> data_;
    Parts parts_;
    Editable editable_;
    std::shared_ptr<const GpuGeometry> geometry_;
    std::shared_ptr<const GpuMaterials> materials_;

    mutable std::mutex mutex_;
    mutable std::map<Editable, std::weak_ptr<const GpuScene>> editables_;
    mutable std::map<std::pair<uint, std::optional<uint>>, std::weak_ptr<const SceneLayout>> layouts_;
    std::shared_ptr<const SceneLayout> defaultLayout_;
};

}  // namespace farframe::render
