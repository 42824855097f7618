#pragma once

#include <span>

#include "render/scene/gpu/scene_layout.h"

namespace farframe::render {

/// An instance's triangles at rest, as the host keeps them.
class HostInstance {
public:
    HostInstance(const SceneLayout& layout, uint index) : instance_(layout.instances[index]) {
        primitive_ = &layout.primitiveOf(layout.placements[index]);
        rows_ = {instance_.worldFromMesh[0], instance_.worldFromMesh[1], instance_.worldFromMesh[2]};
        mirrored_ = glm::determinant(dmat3(rows_)) < 0;
    }

    const Primitive& primitive() const { return *primitive_; }
    vec3 position(uint vertex) const { return vec4(primitive_->positions[vertex], 1) * rows_; }

    /// The coarsest level of detail that is within `error` scene units.
    std::span<const uint> indicesWithin(float error) const {
        std::span<const uint> indices = primitive_->indices;
        for (const LevelOfDetail& level : primitive_->coarserLevels) {
            if (level.error * instance_.scale <= error) indices = level.indices;
        }
        return indices;
    }

    /// The vertices from `indices[first]` on, counter-clockwise in the world.
    uvec3 triangle(std::span<const uint> indices, size_t first) const {
        return {indices[first], indices[first + (mirrored_ ? 2 : 1)], indices[first + (mirrored_ ? 1 : 2)]};
    }

private:
    const Instance& instance_;
    const Primitive* primitive_ = nullptr;
    glm::mat3x4 rows_{};
    bool mirrored_ = false;
};

}  // namespace farframe::render
