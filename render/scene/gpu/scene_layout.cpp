#include "render/scene/gpu/scene_layout.h"

#include <algorithm>
#include <functional>
#include <tuple>

#include "render/base/error.h"
#include "render/scene/gpu/extent.h"

namespace farframe::render {
namespace {

constexpr uint64_t kMostEditedTriangles = 2'000'000'000;
constexpr uint64_t kMaxDeformedVertices = 1 << 26;

/// An instance before it has its place in the order.
struct Candidate {
    Batch batch;
    Placement placement;
    Instance instance;
};

auto batchKey(const Batch& batch) {
    // Cheap and solid things first, so that early depth tests reject more of the rest.
    return std::tuple((batch.flags & kInstanceSolid) == 0, batch.features, batch.topology, batch.material, batch.flags,
                      batch.shadowRole, batch.deformed, batch.mirrored, batch.canFlip, batch.pool);
}

bool animatesNegativeScale(const Scene& scene) {
    return std::ranges::any_of(scene.clips, [](const Clip& clip) {
        return std::ranges::any_of(clip.channels, [](const AnimationChannel& channel) {
            return channel.property == AnimatedProperty::scale && std::ranges::min(channel.values) < 0;
        });
    });
}

uint flagsOf(const Node& node, const Material& material, uint features, Topology topology) {
    if (node.shadowRole == ShadowRole::hiddenCaster) return kInstanceHiddenCaster | kInstanceCastsShadow;
    const bool blends = material.alphaMode == AlphaMode::blend;
    const bool transmits = (features & kFeatureTransmission) != 0;
    const bool holes = (features & kFeatureAlphaTest) != 0;
    const bool opaque = !transmits && (!blends || material.baseColor.a >= kOpaqueAlpha);
    const bool surface = topology == Topology::triangles;
    uint flags = opaque ? kInstanceOpaque : 0;
    if (!opaque || (blends && holes)) flags |= kInstanceTransparent;
    if (opaque && !holes && surface) flags |= kInstanceSolid;
    if (opaque && surface && node.castsShadows.value_or(true)) flags |= kInstanceCastsShadow;
    if (topology == Topology::points) flags |= kInstancePoints;
    if (node.shadowRole == ShadowRole::minorCharacter) flags |= kInstanceMinorCharacter;
    return flags;
}

uint featuresOf(const Material& material, const MaterialTraits& traits, const PrimitiveInfo& primitive,
                Topology topology) {
    uint features = traits.features;
    if (primitive.hasColors) features |= kFeatureVertexColor;
    if (!primitive.hasNormals) features |= topology == Topology::triangles ? kFeatureFlatShading : kFeatureUnlit;
    const bool alphaVaries = traits.animated || primitive.hasColors || material.texture(TextureSlot::baseColor);
    const float cutoff = material.alphaMode == AlphaMode::blend ? kOpaqueAlpha : material.alphaCutoff;
    if (!alphaVaries && material.baseColor.a >= cutoff) features &= ~kFeatureAlphaTest;
    return features;
}

class LayoutBuilder {
public:
    LayoutBuilder(SceneLayout& layout, const VkPhysicalDeviceLimits& limits)
        : layout_(layout),
          scene_(layout.scene->data()),
          limits_(limits),
          deformPlan_(limits),
          pose_(layout),
          flips_(animatesNegativeScale(scene_)) {}

    void addNode(uint index) {
        const Node& node = scene_.nodes[index];
        if (node.parent && layout_.floatingRoots.contains(*node.parent)) {
            layout_.floatingRoots[index] = layout_.floatingRoots[*node.parent];
        } else if (node.floats) {
            layout_.floatingRoots[index] = index;
        }
        if (node.camera) layout_.cameraNodes.push_back(index);
        if (!pose_.nodes().isVisible(index) && !pose_.nodes().canChangeVisibility(index)) return;
        if (node.light) layout_.lightNodes.push_back(index);
        if (node.emitter) layout_.emitterNodes.push_back(index);
        if (!node.mesh || scene_.meshes[*node.mesh].primitives.empty()) return;
        if (node.decalDepth) {
            layout_.decalNodes.push_back(index);
            return;
        }
        for (uint primitive = 0; primitive < scene_.meshes[*node.mesh].primitives.size(); ++primitive) {
            addPrimitive(index, primitive);
        }
    }

    void planDeformation() {
        std::vector<Candidate*> deformed;
        for (Candidate& candidate : candidates_) {
            if (candidate.batch.deformed) deformed.push_back(&candidate);
        }
        std::ranges::stable_sort(deformed, {}, [&](const Candidate* candidate) {
            return deformationOf(candidate->placement).slices.front().pool;
        });
        uint firstVertex = 0;
        for (Candidate* candidate : deformed) {
            // A node's copies follow each other, and share their vertices.
            if (candidate->placement.copy.value_or(0) == 0) firstVertex = addDeformJobs(candidate->placement);
            candidate->instance.firstVertex = firstVertex;
        }
        checkBindable(joints_.total, sizeof(glm::mat3x4), "joints in its skins", "let its nodes share skins");
        checkBindable(weights_.total, sizeof(float), "morph weights on its nodes", "remove the unused targets");
        layout_.deformedVertices = deformPlan_.vertices;
        layout_.deformDispatches = deformPlan_.dispatches;
    }

    void findBounds() {
        std::vector<Placement> placements(candidates_.size());
        std::ranges::transform(candidates_, placements.begin(), &Candidate::placement);
        const Extent extent = extentOf(layout_, pose_, placements);
        adopt(extent, extent.core.center());
    }

    void findEditedBounds(const std::shared_ptr<const Overrides>& overrides) {
        std::vector<Placement> others;
        for (const Candidate& candidate : candidates_)
            (candidate.placement.edited ? layout_.editedPlacements : others).push_back(candidate.placement);
        if (!others.empty()) layout_.unedited = extentOf(layout_, pose_, others);
        pose_.setOverrides(overrides);
        const Extent extent = inSteps(layout_, editedExtent(layout_, pose_));
        pose_.setOverrides(nullptr);
        pose_.animate(nullptr, 0);
        // The base's probes are in its space.
        adopt(extent, layout_.unedited ? layout_.base->origin : extent.core.center());
    }

    void formBatches() {
        std::ranges::stable_sort(candidates_, {}, [](const Candidate& candidate) {
            return std::pair(batchKey(candidate.batch), candidate.instance.material);
        });
        for (Candidate& candidate : candidates_) {
            const auto index = static_cast<uint>(layout_.instances.size());
            if (layout_.batches.empty() || batchKey(layout_.batches.back()) != batchKey(candidate.batch) ||
                layout_.batches.back().points >= kFullBatchPoints ||
                layout_.batches.back().instances.count == (candidate.batch.canFlip ? 1 : kMaxBatchInstances)) {
                candidate.batch.instances.first = index;
                layout_.batches.push_back(candidate.batch);
            }
            ++layout_.batches.back().instances.count;
            if (candidate.batch.topology == Topology::points)
                layout_.batches.back().points += layout_.primitiveOf(candidate.placement).indices.size();
            pose_.place(candidate.placement, candidate.instance);
            layout_.instances.push_back(candidate.instance);
            layout_.placements.push_back(candidate.placement);
            if ((candidate.batch.flags & kInstanceMoves) != 0) layout_.movers.push_back(index);
            if (candidate.batch.topology == Topology::triangles) layout_.triangles += trianglesOf(candidate.instance);
        }
    }

    void upload(const std::shared_ptr<gpu::Device>& device) {
        std::vector<InstanceRange> ranges(layout_.batches.size());
        std::ranges::transform(layout_.batches, ranges.begin(), &Batch::instances);
        gpu::Uploader uploader(device);
        layout_.instanceBuffer = uploader.buffer(layout_.instances);
        layout_.batchBuffer = uploader.buffer(ranges);
        layout_.deformJobs = uploader.buffer(deformPlan_.jobs);
        layout_.deformGroups = uploader.buffer(deformPlan_.groups);
        uploader.finish();
    }

private:
    void adopt(const Extent& extent, const dvec3& origin) {
        layout_.extent = extent;
        layout_.origin = origin;
        layout_.bounds = {extent.core.min - origin, extent.core.max - origin};
        layout_.boundsWithStrays = {extent.all.min - origin, extent.all.max - origin};
    }

    /// For the few tables that shaders read anywhere, and so need whole.
    void checkBindable(uint64_t rows, uint64_t rowBytes, std::string_view what, std::string_view remedy) const {
        const uint64_t most = limits_.maxStorageBufferRange / rowBytes;
        if (rows > most)
            fail(ErrorKind::limitExceeded, "The scene has over {} {}, the most that this device holds; {}.", most, what,
                 remedy);
    }

    const Deformation& deformationOf(const Placement& placement) const {
        return layout_.scene->geometry()
            .primitives[*scene_.nodes[placement.node].mesh][placement.primitive]
            .deformation;
    }

    uint trianglesOf(const Instance& instance) const {
        return layout_.scene->geometry().table[instance.geometry].levels[0].indexCount / 3;
    }

    void addPrimitive(uint nodeIndex, uint primitiveIndex) {
        const Node& node = scene_.nodes[nodeIndex];
        const Primitive& primitive = scene_.meshes[*node.mesh].primitives[primitiveIndex];
        const PrimitiveInfo& info = layout_.scene->geometry().primitives[*node.mesh][primitiveIndex];
        if (primitive.bounds.empty()) return;
        const uint materialIndex = primitive.materialIn(layout_.variant);
        const MaterialTraits& traits = layout_.scene->materials().traits(materialIndex);
        const std::optional<Material> peak =
            traits.animated ? std::optional(pose_.nodes().peakMaterial(materialIndex)) : std::nullopt;
        const Material& material = peak ? *peak : scene_.materials[materialIndex];

        Placement placement{nodeIndex, primitiveIndex, std::nullopt,
                            node.skin && !info.deformation.jointBounds.empty()};
        const auto isEditable = [&](uint other) { return pose_.nodes().isEditable(other); };
        placement.edited = isEditable(nodeIndex) ||
                           (placement.skinned && std::ranges::any_of(scene_.skins[*node.skin].joints, isEditable));
        Batch batch{featuresOf(material, traits, info, primitive.topology), primitive.topology, traits.leader};
        batch.pool = info.pool;
        batch.shadowRole = node.shadowRole;
        batch.deformed = placement.skinned || !info.deformation.morphBounds.empty();
        batch.flags = flagsOf(node, material, batch.features, primitive.topology);
        const bool canHide = pose_.nodes().canChangeVisibility(nodeIndex);
        layout_.canHide |= canHide;
        layout_.hasClouds |= primitive.topology == Topology::points && !primitive.coarserLevels.empty();
        const bool holesChange = traits.animated && (batch.features & kFeatureAlphaTest) != 0;
        if (batch.deformed || canHide || holesChange || pose_.canMove(nodeIndex)) batch.flags |= kInstanceMoves;
        batch.canFlip =
            (flips_ && (batch.flags & kInstanceMoves) != 0) || (placement.edited && layout_.scene->editable().mirrors);
        if ((batch.flags & kInstanceOpaque) != 0) {
            layout_.lobes |= traits.lobes;
            layout_.glows |= material.emissive != vec3(0) || traits.animated;
            layout_.hasBakedAo |= material.texture(TextureSlot::occlusion).has_value();
            layout_.scatters |= material.subsurface > 0;
        }

        const Instance instance{.flags = batch.flags,
                                .geometry = info.geometry,
                                .firstVertex = info.firstVertex,
                                .node = layout_.scene->parts().idOf(nodeIndex) - 1,
                                .material = materialIndex};
        const size_t copies = placement.skinned ? 0 : node.instances.size();
        checkBindable(candidates_.size() + std::max<size_t>(copies, 1), sizeof(Instance), "placed primitives",
                      "merge them, for example with gltfpack -mm");
        for (uint copy = 0; copy < std::max<size_t>(copies, 1); ++copy) {
            if (copies > 0) placement.copy = copy;
            batch.mirrored = pose_.isMirrored(placement);
            candidates_.push_back({batch, placement, instance});
        }
    }

    /// Gives the first of the vertices that they will write.
    uint addDeformJobs(const Placement& placement) {
        const Node& node = scene_.nodes[placement.node];
        const uint firstVertex = deformPlan_.vertices;
        if (firstVertex + layout_.primitiveOf(placement).positions.size() > kMaxDeformedVertices) {
            fail(ErrorKind::limitExceeded, "The scene skins or morphs over {} vertices; animate fewer.",
                 kMaxDeformedVertices);
        }
        for (auto [pool, job] : deformationOf(placement).slices) {
            if (placement.skinned) {
                job.firstJoint = joints_.reserve(*node.skin, scene_.skins[*node.skin].joints.size(), layout_.skins);
            } else {
                job.influenceSets = 0;
            }
            job.targets = std::min<uint>(job.targets, node.morphWeights.size());
            if (job.targets > 0)
                job.firstWeight = weights_.reserve(placement.node, node.morphWeights.size(), layout_.morphedNodes);
            deformPlan_.add(pool, job);
        }
        return firstVertex;
    }

    /// Gives each owner one run of a per-frame array.
    struct Runs {
        std::map<uint, uint> firstOf;
        uint total = 0;

        uint reserve(uint owner, size_t count, std::vector<uint>& owners) {
            const auto [run, added] = firstOf.try_emplace(owner, total);
            if (added) {
                owners.push_back(owner);
                total += count;
            }
            return run->second;
        }
    };

    SceneLayout& layout_;
    const Scene& scene_;
    const VkPhysicalDeviceLimits& limits_;
    DeformPlan deformPlan_;
    ScenePose pose_;
    bool flips_;
    std::vector<Candidate> candidates_;
    Runs joints_;
    Runs weights_;
};

void adoptSettings(const Subscene& subscene, SceneLayout& layout) {
    for (const auto& [name, text] : subscene.settings) {
        try {
            layout.settings.set(name, text);
        } catch (const Error& error) {
            layout.warnings.push_back(fmt::format("One of the scene's own settings is ignored. {}", error.what()));
        }
    }
}

template <typename FindBounds>
std::shared_ptr<const SceneLayout> complete(const std::shared_ptr<SceneLayout>& layout, FindBounds findBounds) {
    const GpuScene& scene = *layout->scene;
    const Subscene& chosen = scene.data().subscenes[layout->subscene];
    LayoutBuilder builder(*layout, scene.device()->limits());
    for (const uint node : nodesInOrder(scene.data(), chosen.roots)) builder.addNode(node);
    std::ranges::sort(layout->cameraNodes);
    builder.planDeformation();
    findBounds(builder);
    builder.formBatches();
    if (layout->base && layout->triangles > kMostEditedTriangles)
        fail(ErrorKind::limitExceeded, "The scene and its additions have over {} triangles; add fewer.",
             kMostEditedTriangles);
    builder.upload(scene.device());
    adoptSettings(chosen, *layout);
    return layout;
}

std::shared_ptr<SceneLayout> emptyLayout(const GpuScene& scene, uint subscene, std::optional<uint> variant) {
    auto layout = std::make_shared<SceneLayout>();
    layout->scene = &scene;
    layout->subscene = subscene;
    layout->variant = variant;
    return layout;
}

}  // namespace

std::shared_ptr<const SceneLayout> layOut(const GpuScene& scene, uint subscene, std::optional<uint> variant) {
    return complete(emptyLayout(scene, subscene, variant), std::mem_fn(&LayoutBuilder::findBounds));
}

std::shared_ptr<const SceneLayout> layOut(const GpuScene& scene, std::shared_ptr<const SceneLayout> base,
                                          const std::shared_ptr<const Overrides>& overrides) {
    const std::shared_ptr<SceneLayout> layout = emptyLayout(scene, base->subscene, base->variant);
    layout->base = std::move(base);
    return complete(layout, [&](LayoutBuilder& builder) { builder.findEditedBounds(overrides); });
}

}  // namespace farframe::render
