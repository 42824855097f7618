#pragma once

#include <map>
#include <mutex>

#include "render/scene/gpu/geometry.h"
#include "render/scene/gpu/materials.h"

namespace farframe::render {

class DerivedCache;
struct SceneLayout;

/// A scene on the device, shared by all sessions that show it.
class GpuScene {
public:
    GpuScene(std::shared_ptr<gpu::Device> device, Scene scene, const Progress& progress,
             std::shared_ptr<const DerivedCache> cache = nullptr);

    /// With only what rays and framing need on the host: no normals or tangents, and a thumbnail of each texture.
    const Scene& data() const { return data_; }
    const GpuGeometry& geometry() const { return *geometry_; }
    const GpuMaterials& materials() const { return *materials_; }
    /// Null if nothing outlives the process.
    const DerivedCache* cache() const { return cache_.get(); }

    /// Made when it is first asked for, and shared while anyone holds it. It must not outlive this scene.
    std::shared_ptr<const SceneLayout> layout(uint subscene, std::optional<uint> variant) const;

private:
    std::shared_ptr<gpu::Device> device_;
    std::shared_ptr<const DerivedCache> cache_;
    Scene data_;
    std::optional<GpuGeometry> geometry_;
    std::optional<GpuMaterials> materials_;

    mutable std::mutex layoutMutex_;
    mutable std::map<std::pair<uint, std::optional<uint>>, std::weak_ptr<const SceneLayout>> layouts_;
    std::shared_ptr<const SceneLayout> defaultLayout_;
};

}  // namespace farframe::render
