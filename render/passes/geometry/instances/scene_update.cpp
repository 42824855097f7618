#include "render/passes/geometry/instances/scene_update.h"

#include <algorithm>

#include "render/passes/geometry/instances/detail.h"
#include "render/passes/geometry/instances/shaders.h"

namespace farframe::render {
namespace {

/// All that moved, as the last frame left it.
struct SceneMotion {
    const SceneLayout* layout = nullptr;
    std::shared_ptr<const std::vector<Mover>> movers;
    std::vector<vec4> jointRows;
    std::vector<float> morphWeights;
    std::vector<MaterialConstants> materials;
};

const Mover& moverOf(const std::vector<Mover>& movers, uint index) {
    return *std::ranges::lower_bound(movers, index, {}, &Mover::index);
}

Meaning instanceMeaning() {
    Meaning meaning{
        "One row for each primitive at each place, in the order of drawing. Space is the scene's, less the centre of "
        "its bounds."};
    for (const char* matrix : {"world_from_mesh", "previous_world_from_mesh"}) {
        for (const char* row : {"_x", "_y", "_z"}) meaning.fields.push_back(realField(std::string(matrix) + row, 4));
    }
    meaning.fields.insert(
        meaning.fields.end(),
        {realField("bounds_min", 3, "scene units"), identifierField("flags"), realField("bounds_max", 3, "scene units"),
         realField("scale"), identifierField("geometry"), countField("first_vertex"), identifierField("node"),
         identifierField("material"), realField("point_size", 1, "scene units")});
    return meaning;
}

SceneMotion poseDeformers(const Frame& frame, const ScenePose& pose) {
    SceneMotion motion{&frame.scene};
    for (const uint index : frame.scene.skins) {
        const Skin& skin = frame.scene.scene->data().skins[index];
        for (uint joint = 0; joint < skin.joints.size(); ++joint) {
            const mat4 rows = glm::transpose(pose.jointMatrix(skin, joint));
            motion.jointRows.insert(motion.jointRows.end(), {rows[0], rows[1], rows[2]});
        }
    }
    for (const uint node : frame.scene.morphedNodes) {
        const std::span<const float> weights = pose.morphWeights(node);
        motion.morphWeights.insert(motion.morphWeights.end(), weights.begin(), weights.end());
    }
    return motion;
}

std::vector<Mover> poseMovers(const Frame& frame, const SceneMotion& last, bool deformersMoved, bool materialsChanged) {
    std::vector<Mover> movers;
    movers.reserve(frame.scene.movers.size());
    for (const uint index : frame.scene.movers) {
        const Placement& placement = frame.scene.placements[index];
        Mover mover{
            .index = index, .instance = frame.scene.instances[index], .mirrored = frame.pose.isMirrored(placement)};
        frame.pose.place(placement, mover.instance);
        const Instance before = last.movers ? (*last.movers)[movers.size()].instance : mover.instance;
        // A cut has no motion to show, but caches that outlive it must still learn of the move.
        Instance target = frame.index > 0 ? before : mover.instance;
        if (frame.motionTarget != nullptr) frame.motionTarget->place(placement, target);
        std::ranges::copy(target.worldFromMesh, mover.instance.previousWorldFromMesh);
        mover.previousBounds = {before.boundsMin, before.boundsMax};
        const bool deforms = placement.skinned || !frame.pose.morphWeights(placement.node).empty();
        const bool holesChanged = materialsChanged && (mover.instance.flags & kInstanceSolid) == 0 &&
                                  frame.scene.scene->materials().traits(mover.instance.material).animated;
        const bool changed = holesChanged || !std::ranges::equal(before.worldFromMesh, mover.instance.worldFromMesh) ||
                             (deforms && deformersMoved);
        mover.moved = before.flags != mover.instance.flags || (changed && (before.flags & kInstanceInvisible) == 0);
        movers.push_back(mover);
    }
    return movers;
}

Buffer moveInstances(const Frame& frame, const Buffer& atRest, const std::vector<Mover>& movers) {
    Graph& graph = frame.graph;
    const auto [instances, valid] = graph.cachedTable<Instance>("instances", atRest.rows, instanceMeaning());
    std::vector<Instance> rows;
    std::vector<Buffer> runs;
    for (const Mover& mover : movers) {
        rows.push_back(mover.instance);
        const Buffer row = instances.slice(mover.index);
        if (!runs.empty() && runs.back().offset + runs.back().bytes() == row.offset) {
            ++runs.back().rows;
        } else {
            runs.push_back(row);
        }
    }
    graph.pass("instances")
        .about("Writes the transforms and bounds of what moves into this session's copy of the instances.")
        .when(!valid)
        .copy(atRest, instances);
    graph.pass("instances").scatter(graph.upload(rows), std::move(runs));
    return instances;
}

/// The scene's table is shared between sessions, so this session's own rows go into a copy.
Buffer replaceMaterials(Graph& graph, const Buffer& shared, const std::vector<MaterialConstants>& own) {
    const Buffer materials = graph.table<MaterialConstants>({}, shared.rows, {});
    std::vector<Buffer> rows;
    rows.reserve(own.size());
    for (const MaterialConstants& row : own) rows.push_back(materials.slice(row.index));
    graph.pass("materials")
        .about("Writes what is animated or edited into this session's copy of the materials.")
        .copy(shared, materials);
    graph.pass("materials").scatter(graph.upload(own), std::move(rows));
    return materials;
}

Buffer streamIn(const Buffer& buffer, uint64_t offset, uint stride) {
    return {buffer.id, buffer.offset + offset, 1, stride};
}

std::vector<PoolBuffers> poolBuffers(Graph& graph, const GpuGeometry& geometry) {
    std::vector<PoolBuffers> pools;
    for (const GeometryPool& pool : geometry.pools) {
        const Buffer vertices = graph.input(pool.vertices, sizeof(uint));
        const auto stream = [&](const GeometryPool::Stream& own) { return streamIn(vertices, own.offset, own.stride); };
        pools.push_back({{stream(pool.positions), stream(pool.positions), stream(pool.normals), stream(pool.tangents),
                          stream(pool.uvs), stream(pool.colors)},
                         graph.input(pool.indices, pool.indexBytes)});
    }
    return pools;
}

void runDeformers(const Frame& frame, std::string_view passName, const SceneMotion& motion, const Buffer& positions,
                  const Buffer& attributes) {
    Graph& graph = frame.graph;
    const GpuGeometry& geometry = frame.scene.scene->geometry();
    const Buffer groups = graph.input(frame.scene.deformGroups, sizeof(DeformGroup));
    const Buffer jobs = graph.input(frame.scene.deformJobs, sizeof(DeformJob));
    const Buffer joints = graph.upload(motion.jointRows), weights = graph.upload(motion.morphWeights);
    for (const DeformDispatch& dispatch : frame.scene.deformDispatches) {
        const DeformPool& pool = geometry.deformPools[dispatch.pool];
        Pass pass = graph.pass(passName, shaders::deform);
        pass.about("Morphs and skins all animated vertices at once, so that later passes draw them like any others.")
            .read("Groups", groups)
            .read("Jobs", jobs)
            .read("RestVertices", graph.input(pool.restVertices, sizeof(RestVertex)))
            .read("Influences", graph.input(pool.influences, sizeof(JointInfluence)))
            .read("Deltas", graph.input(pool.morphDeltas, sizeof(MorphDelta)))
            .read("Joints", joints)
            .read("Weights", weights);
        for (const auto& [name, all] : {std::pair("Positions", positions), {"Attributes", attributes}}) {
            const Buffer own = all.slice(dispatch.firstOutput, dispatch.endOfOutput - dispatch.firstOutput);
            dispatch.firstGroup == 0 ? pass.write(name, own) : pass.modify(name, own);
        }
        pass.push(dispatch.firstGroup).dispatchGroups(dispatch.groups);
    }
}

VertexStreams deform(const Frame& frame, const SceneMotion& motion) {
    Graph& graph = frame.graph;
    const History<Buffer> positions =
        graph.historyTable<vec3>("deformed_positions", frame.scene.deformedVertices,
                                 {"Vertices after morphing and skinning; in world space if skinned.",
                                  {realField("position", 3, "scene units")}});
    const Buffer attributes = graph.table<VertexAttributes>(
        "deformed_attributes", frame.scene.deformedVertices,
        {"The other attributes of those vertices. Normal and tangent are 4 x snorm16, and colour 4 x unorm16.",
         {countField("normal", 2), countField("tangent", 2), realField("uv0", 2), realField("uv1", 2),
          countField("color", 2)}});

    runDeformers(frame, "deform", motion, positions.current, attributes);
    Buffer previous = positions.valid && frame.index > 0 ? positions.previous : positions.current;
    if (frame.motionTarget != nullptr) {
        previous = graph.scratch(previous.rows, previous.stride);
        runDeformers(frame, {}, poseDeformers(frame, *frame.motionTarget), previous,
                     graph.scratch(attributes.rows, attributes.stride));
    }

    const auto attribute = [&](size_t offset) { return streamIn(attributes, offset, attributes.stride); };
    return {positions.current,
            previous,
            attribute(offsetof(VertexAttributes, normal)),
            attribute(offsetof(VertexAttributes, tangent)),
            attribute(offsetof(VertexAttributes, uv0)),
            attribute(offsetof(VertexAttributes, color))};
}

}  // namespace

const Instance& SceneBuffers::instance(uint index) const {
    const Instance& atRest = layout->instances[index];
    return (atRest.flags & kInstanceMoves) != 0 ? moverOf(*movers, index).instance : atRest;
}

bool SceneBuffers::isMirrored(const Batch& batch) const {
    return batch.canFlip ? moverOf(*movers, batch.instances.first).mirrored : batch.mirrored;
}

SceneBuffers updateScene(const Frame& frame) {
    Graph& graph = frame.graph;
    const GpuGeometry& geometry = frame.scene.scene->geometry();
    auto& last = graph.state<SceneMotion>("scene_motion");
    if (last.layout != &frame.scene) last = {};
    SceneMotion motion = poseDeformers(frame, frame.pose);
    const bool deformersMoved = motion.jointRows != last.jointRows || motion.morphWeights != last.morphWeights;
    for (const auto& [index, material] : frame.pose.nodes().animatedMaterials())
        motion.materials.push_back(constantsOf(material, index));
    const bool materialsChanged =
        !std::ranges::equal(std::as_bytes(std::span(motion.materials)), std::as_bytes(std::span(last.materials)));
    motion.movers = std::make_shared<std::vector<Mover>>(poseMovers(frame, last, deformersMoved, materialsChanged));

    SceneBuffers scene{.layout = &frame.scene,
                       .instances = graph.input(frame.scene.instanceBuffer, sizeof(Instance)),
                       .geometries = graph.input(geometry.geometries, sizeof(Geometry)),
                       .batches = graph.input(frame.scene.batchBuffer, sizeof(InstanceRange)),
                       .materials = graph.input(frame.scene.scene->materials().table(), sizeof(MaterialConstants)),
                       .pointStyle = streamIn(graph.upload(pointStyleOf(frame)), 0, 0),
                       .pools = std::make_shared<std::vector<PoolBuffers>>(poolBuffers(graph, geometry)),
                       .movers = motion.movers,
                       .mipFilter = frame.quality == Quality::high ? MipFilter::asAuthored : MipFilter::nearest,
                       .materialsChanged = materialsChanged};
    if (!motion.materials.empty()) scene.materials = replaceMaterials(graph, scene.materials, motion.materials);
    if (!motion.movers->empty()) scene.instances = moveInstances(frame, scene.instances, *motion.movers);
    if (frame.scene.deformedVertices > 0) scene.deformed = deform(frame, motion);
    last = std::move(motion);
    return scene;
}

std::optional<Buffer> byInstance(const Frame& frame, std::span<const uint> byNode) {
    if (byNode.empty() || frame.scene.placements.empty()) return std::nullopt;
    std::vector<uint> values(frame.scene.placements.size());
    std::ranges::transform(frame.scene.placements, values.begin(),
                           [&](const Placement& at) { return byNode[at.node]; });
    return frame.graph.upload(values);
}

}  // namespace farframe::render
