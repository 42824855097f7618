#include "render/scene/gpu/geometry.h"

#include <functional>
#include <utility>

#include "render/scene/gpu/vertex_packing.h"
#include "render/scene/occluder_mesh.h"

namespace farframe::render {
namespace {

static_assert(kMaxLevels == 1 + kMostCoarserLevels);

// The least that Vulkan lets a device allocate at once.
constexpr uint64_t kLargestPool = 1 << 30;

/// What the primitives of a pool have in common.
struct PoolFormat {
    bool normals = false, tangents = false, uvs = false, colors = false;
    bool wideIndices = false;

    static PoolFormat of(const Primitive& primitive) {
        return {!primitive.normals.empty(), !primitive.tangents.empty(),
                !primitive.uv0.empty() || !primitive.uv1.empty(), !primitive.colors.empty(),
                primitive.positions.size() > 1 << 16};
    }
    uint vertexBytes() const {
        return sizeof(vec3) + (normals + tangents + colors) * sizeof(uvec2) + (uvs ? sizeof(vec4) : 0);
    }
    uint indexBytes() const { return wideIndices ? sizeof(uint) : sizeof(uint16_t); }
    auto operator<=>(const PoolFormat&) const = default;
};

struct PoolMember {
    const Primitive* primitive = nullptr;
    uint geometry = 0;
};

struct PoolPlan {
    PoolFormat format;
    std::vector<PoolMember> members;
    uint64_t vertices = 0;
    uint64_t indices = 0;
};

/// With each level's indices and its error, the full one first.
template <typename Visitor>
void forEachLevel(const Primitive& primitive, Visitor visit) {
    visit(primitive.indices, 0.0F);
    for (size_t i = 0; i < std::min(primitive.coarserLevels.size(), kMostCoarserLevels); ++i)
        visit(primitive.coarserLevels[i].indices, primitive.coarserLevels[i].error);
}

class PoolPlanner {
public:
    explicit PoolPlanner(uint64_t mostBytes) : mostBytes_(mostBytes) {}

    /// Sets the primitive's pool and first vertex.
    Geometry add(const Primitive& primitive, PrimitiveInfo& info) {
        info.pool = poolWithRoomFor(primitive);
        PoolPlan& pool = pools[info.pool];
        pool.members.push_back({&primitive, info.geometry});
        info.firstVertex = std::exchange(pool.vertices, pool.vertices + primitive.positions.size());
        Geometry geometry{};
        forEachLevel(primitive, [&](const Array<uint>& level, float error) {
            geometry.levels[geometry.levelCount++] = {static_cast<uint>(pool.indices), static_cast<uint>(level.size()),
                                                      error};
            pool.indices += level.size();
        });
        return geometry;
    }

    std::vector<PoolPlan> pools;

private:
    uint poolWithRoomFor(const Primitive& primitive) {
        const PoolFormat format = PoolFormat::of(primitive);
        if (const auto open = openPools_.find(format); open != openPools_.end()) {
            uint64_t indices = pools[open->second].indices;
            forEachLevel(primitive, [&](const Array<uint>& level, float /*error*/) { indices += level.size(); });
            const uint64_t vertices = pools[open->second].vertices + primitive.positions.size();
            if (std::max(sizeof(VertexAttributes) + vertices * format.vertexBytes(), indices * format.indexBytes()) <=
                mostBytes_)
                return open->second;
        }
        pools.push_back({format});
        return openPools_[format] = pools.size() - 1;
    }

    uint64_t mostBytes_;
    std::map<PoolFormat, uint> openPools_;
};

/// One stream after the other, behind the defaults.
void uploadVertices(const PoolPlan& plan, gpu::Uploader& uploader, GeometryPool& pool) {
    gpu::BufferWriter writer(uploader, sizeof(VertexAttributes) + plan.vertices * plan.format.vertexBytes());
    writer.append(1, [](size_t vertex) { return PackedVertices(Primitive()).all(vertex); });

    pool.positions = {writer.offset(), sizeof(vec3)};
    for (const PoolMember& member : plan.members) {
        const std::span<const vec3> positions = member.primitive->positions;
        writer.append(positions.size(), [&](size_t vertex) { return positions[vertex]; });
        member.primitive->positions.giveBackPages();
    }

    const auto stream = [&](bool present, uint64_t defaultOffset, auto pack, auto... sources) {
        if (!present) return GeometryPool::Stream{defaultOffset, 0};
        const GeometryPool::Stream written{writer.offset(), sizeof(pack(std::declval<PackedVertices>(), 0))};
        for (const PoolMember& member : plan.members) {
            const PackedVertices packed(*member.primitive);
            writer.append(member.primitive->positions.size(), [&](size_t vertex) { return pack(packed, vertex); });
            ((member.primitive->*sources).giveBackPages(), ...);
        }
        return written;
    };
    pool.normals = stream(plan.format.normals, offsetof(VertexAttributes, normal), std::mem_fn(&PackedVertices::normal),
                          &Primitive::normals);
    pool.tangents = stream(plan.format.tangents, offsetof(VertexAttributes, tangent),
                           std::mem_fn(&PackedVertices::tangent), &Primitive::tangents);
    pool.uvs = stream(plan.format.uvs, offsetof(VertexAttributes, uv0), std::mem_fn(&PackedVertices::uvs),
                      &Primitive::uv0, &Primitive::uv1);
    pool.colors = stream(plan.format.colors, offsetof(VertexAttributes, color), std::mem_fn(&PackedVertices::color),
                         &Primitive::colors);
    pool.vertices = writer.finish();
}

/// Finds the primitives' occluder areas on the way, while their indices are in memory.
template <typename Index>
void uploadIndices(const PoolPlan& plan, gpu::Uploader& uploader, GeometryPool& pool, std::span<vec3> occluderAreas) {
    gpu::BufferWriter writer(uploader, plan.indices * sizeof(Index));
    for (const PoolMember& member : plan.members) {
        occluderAreas[member.geometry] = occluderArea(*member.primitive);
        member.primitive->positions.giveBackPages();
        forEachLevel(*member.primitive, [&](const Array<uint>& level, float /*error*/) {
            writer.append(level.size(), [indices = level.data()](size_t i) { return static_cast<Index>(indices[i]); });
            level.giveBackPages();
        });
    }
    pool.indices = writer.finish();
    pool.indexBytes = sizeof(Index);
}

}  // namespace

GpuGeometry::GpuGeometry(const Scene& scene, gpu::Uploader& uploader) {
    PoolPlanner planner(std::min<uint64_t>(uploader.device().limits().maxStorageBufferRange, kLargestPool));
    DeformUploader deformations(uploader);
    for (const Mesh& mesh : scene.meshes) {
        std::vector<PrimitiveInfo>& infos = primitives.emplace_back();
        for (const Primitive& primitive : mesh.primitives) {
            PrimitiveInfo info{.geometry = static_cast<uint>(table.size()),
                               .hasNormals = !primitive.normals.empty(),
                               .hasColors = !primitive.colors.empty()};
            table.push_back(planner.add(primitive, info));
            if (primitive.deforms()) info.deformation = deformations.add(primitive);
            infos.push_back(std::move(info));
        }
    }
    deformPools = deformations.finish();
    geometries = uploader.buffer(table);

    occluderAreas.resize(table.size());
    for (const PoolPlan& plan : planner.pools) {
        GeometryPool& pool = pools.emplace_back();
        uploadVertices(plan, uploader, pool);
        (plan.format.wideIndices ? uploadIndices<uint> : uploadIndices<uint16_t>)(plan, uploader, pool, occluderAreas);
    }
}

GpuGeometry::GpuGeometry(GpuGeometry base, std::span<const GpuGeometry* const> models, const Parts& parts,
                         gpu::Uploader& uploader)
    : GpuGeometry(std::move(base)) {
    const auto append = [](auto& own, const auto& more) { own.insert(own.end(), more.begin(), more.end()); };
    std::vector<decltype(primitives)> meshesOfModel;
    for (const GpuGeometry* model : models) {
        for (std::vector<PrimitiveInfo>& mesh : meshesOfModel.emplace_back(model->primitives)) {
            for (PrimitiveInfo& info : mesh) {
                info.geometry += table.size();
                info.pool += pools.size();
                for (Deformation::Slice& slice : info.deformation.slices) slice.pool += deformPools.size();
            }
        }
        append(table, model->table);
        append(occluderAreas, model->occluderAreas);
        append(pools, model->pools);
        append(deformPools, model->deformPools);
    }
    for (const Part& part : parts.added) {
        if (part.model) append(primitives, meshesOfModel[*part.model]);
    }
    geometries = uploader.buffer(table);
}

uint64_t GpuGeometry::bytes() const {
    uint64_t total = geometries->size();
    for (const GeometryPool& pool : pools) total += pool.vertices->size() + pool.indices->size();
    for (const DeformPool& pool : deformPools)
        total += pool.restVertices->size() + pool.influences->size() + pool.morphDeltas->size();
    return total;
}

}  // namespace farframe::render
