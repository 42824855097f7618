#pragma once

#include "render/passes/indirect/probes/capture/grid.h"
#include "render/scene/rays/proxy_material.h"
#include "render/scene/rays/ray_tracer.h"

namespace farframe::render {

struct SceneLayout;

/// What probes see of a scene: the opaque things that never move, at a coarse level of detail, in grid space.
class ProxyScene {
public:
    ProxyScene(const SceneLayout& layout, const ProbeGrid& grid);

    /// Null if there is nothing to see.
    const std::shared_ptr<const RayTracer>& tracer() const { return tracer_; }

    uint materialAt(const RayHit& hit) const { return partAt(hit).material; }
    /// The back of a single-sided surface or of a solid's, which no camera is meant to see.
    bool isInside(const RayHit& hit) const;
    std::vector<bool> doubleSidedTriangles() const;
    Finish finishAt(const RayHit& hit);

private:
    struct Part {
        const Primitive* primitive = nullptr;
        uint material = 0;
        float area = 0;
    };

    struct Triangle {
        uvec3 corners{0};
        uint part = 0;
    };

    const Part& partAt(const RayHit& hit) const { return parts_[triangles_[hit.triangle].part]; }
    bool isHole(const Material& material, const TrianglePoint& point);
    void addInstance(uint index, float error, std::vector<vec3>& corners);

    const SceneLayout& layout_;
    ProbeGrid grid_;
    ProxyMaterials materials_;
    std::vector<Part> parts_;
    std::vector<Triangle> triangles_;
    std::shared_ptr<const RayTracer> tracer_;
    bool solid_ = false;
};

}  // namespace farframe::render
