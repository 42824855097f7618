#include "render/scene/gpu/deformation.h"

#include <utility>

#include "render/scene/gpu/vertex_packing.h"

namespace farframe::render {
namespace {

// A pool is gathered on the host.
constexpr uint64_t kLargestDeformPool = 64 << 20;
// This many rows of whole words are a multiple of any alignment that a binding needs.
constexpr uint kAlignedRows = gpu::kSafeAlignment / sizeof(uint);

/// In the fullest of a pool's buffers.
uint64_t deformBytesPerVertex(const Primitive& primitive) {
    return std::max({sizeof(RestVertex), primitive.jointSets.size() * sizeof(JointInfluence),
                     primitive.morphTargets.size() * sizeof(MorphDelta)});
}

vec3 displacementOf(const Array<vec3>& displacements, uint vertex) {
    return displacements.empty() ? vec3(0) : displacements[vertex];
}

}  // namespace

DeformUploader::DeformUploader(gpu::Uploader& uploader)
    : uploader_(uploader),
      poolBytes_(std::min<uint64_t>(uploader.device().limits().maxStorageBufferRange, kLargestDeformPool)) {}

Deformation DeformUploader::add(const Primitive& primitive) {
    const uint64_t vertexBytes = deformBytesPerVertex(primitive);
    const uint64_t dispatchable = uint64_t{uploader_.device().limits().maxComputeWorkGroupCount[0]} * kDeformGroupSize;
    const size_t mostVertices = std::min(poolBytes_ / vertexBytes, dispatchable);

    Deformation deformation{.morphBounds = std::vector<Bounds>(primitive.morphTargets.size())};
    for (size_t first = 0; first < primitive.positions.size(); first += mostVertices) {
        const size_t count = std::min(mostVertices, primitive.positions.size() - first);
        if (usedBytes_ + count * vertexBytes > poolBytes_) closePool();
        usedBytes_ += count * vertexBytes;
        addSlice(primitive, first, count, deformation);
    }
    for (const Array<JointWeights>& set : primitive.jointSets) set.giveBackPages();
    for (const MorphTarget& target : primitive.morphTargets) {
        for (const Array<vec3>* array : {&target.positions, &target.normals, &target.tangents}) array->giveBackPages();
    }
    return deformation;
}

std::vector<DeformPool> DeformUploader::finish() {
    if (usedBytes_ > 0) closePool();
    return std::move(pools_);
}

void DeformUploader::addSlice(const Primitive& primitive, uint first, uint count, Deformation& deformation) {
    deformation.slices.push_back({static_cast<uint>(pools_.size()),
                                  {.vertexCount = count,
                                   .firstRestVertex = static_cast<uint>(restVertices_.size()),
                                   .firstInfluence = static_cast<uint>(influences_.size()),
                                   .influenceSets = static_cast<uint>(primitive.jointSets.size()),
                                   .firstDelta = static_cast<uint>(morphDeltas_.size()),
                                   .targets = static_cast<uint>(primitive.morphTargets.size())}});
    const uint end = first + count;
    const PackedVertices packed(primitive);
    for (uint i = first; i < end; ++i) restVertices_.push_back({primitive.positions[i], packed.all(i)});
    for (const Array<JointWeights>& set : primitive.jointSets) {
        for (uint i = first; i < end; ++i) addInfluence(set[i], primitive.positions[i], deformation.jointBounds);
    }
    for (size_t index = 0; index < primitive.morphTargets.size(); ++index) {
        const MorphTarget& target = primitive.morphTargets[index];
        for (uint i = first; i < end; ++i) {
            morphDeltas_.push_back({displacementOf(target.positions, i), displacementOf(target.normals, i),
                                    displacementOf(target.tangents, i)});
            deformation.morphBounds[index].add(morphDeltas_.back().position);
        }
    }
}

void DeformUploader::addInfluence(JointWeights pull, vec3 position, std::vector<Bounds>& jointBounds) {
    for (int i = 0; i < 4; ++i) {
        if (pull.weights[i] == 0) {
            pull.joints[i] = 0;
            continue;
        }
        if (pull.joints[i] >= jointBounds.size()) jointBounds.resize(pull.joints[i] + 1);
        jointBounds[pull.joints[i]].add(position);
    }
    influences_.push_back({pull.joints, pull.weights});
}

void DeformUploader::closePool() {
    pools_.push_back({uploader_.buffer(std::exchange(restVertices_, {})),
                      uploader_.buffer(std::exchange(influences_, {})),
                      uploader_.buffer(std::exchange(morphDeltas_, {}))});
    usedBytes_ = 0;
}

void DeformPlan::add(uint pool, DeformJob job) {
    job.firstOutput = std::exchange(vertices, vertices + job.vertexCount);
    const uint groupCount = divideRoundingUp(job.vertexCount, kDeformGroupSize);
    const auto hasRoom = [&](const DeformDispatch& last) {
        return last.pool == pool && last.groups + groupCount <= limits_.maxComputeWorkGroupCount[0] &&
               (vertices - last.firstOutput) * sizeof(VertexAttributes) <= limits_.maxStorageBufferRange;
    };
    if (dispatches.empty() || !hasRoom(dispatches.back())) {
        dispatches.push_back({.pool = pool,
                              .firstGroup = static_cast<uint>(groups.size()),
                              .firstOutput = job.firstOutput / kAlignedRows * kAlignedRows});
    }
    DeformDispatch& dispatch = dispatches.back();
    dispatch.groups += groupCount;
    dispatch.endOfOutput = vertices;

    job.firstOutput -= dispatch.firstOutput;
    for (uint first = 0; first < job.vertexCount; first += kDeformGroupSize)
        groups.push_back({static_cast<uint>(jobs.size()), first});
    jobs.push_back(job);
}

}  // namespace farframe::render
