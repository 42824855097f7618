#pragma once

#include "render/base/one_of_each.h"
#include "render/scene/gpu/gpu_scene.h"
#include "render/settings/settings.h"

namespace farframe::render {

/// Neighbouring instances that one indirect draw can cover.
struct Batch {
    uint features = 0;  // kFeatures
    Topology topology = Topology::triangles;
    uint material = 0;  // the MaterialTraits::leader of its instances' materials
    uint flags = 0;     // those of its instances
    ShadowRole shadowRole = ShadowRole::standard;
    bool deformed = false;
    bool mirrored = false;  // at rest
    bool canFlip = false;   // animation may mirror it, so it has one instance
    uint pool = 0;          // into GpuGeometry::pools
    InstanceRange instances{};
    uint points = 0;  // that its instances have at full detail
};

/// A batch takes no further instance once it has this many points: see Recorder::finishShading.
constexpr uint kFullBatchPoints = 250'000;

/// Where an instance comes from.
struct Placement {
    uint node = 0;
    uint primitive = 0;        // of the node's mesh
    std::optional<uint> copy;  // into Node::instances
    bool skinned = false;
    bool edited = false;  // edits may move or hide it
};

/// In the scene's own space.
struct Extent {
    WorldBounds core;  // without strays
    WorldBounds all;
    uint64_t triangles = 0;

    bool operator==(const Extent&) const = default;
};

/// One subscene in one variant, arranged for drawing. All work per object is done here, once, and not per frame.
struct SceneLayout {
    const GpuScene* scene = nullptr;
    uint subscene = 0;
    std::optional<uint> variant;

    /// The world on the device is moved by this, to lie around zero. So is all below.
    dvec3 origin{0};
    Bounds bounds;  // without strays: what sizes, radii and biases derive from
    Bounds boundsWithStrays;
    uint lobes = 0;  // kLobes, of what is drawn opaque
    // Whether some of that gives off light, has an occlusion texture, or scatters light under its surface.
    bool glows = false, hasBakedAo = false, scatters = false;
    uint64_t triangles = 0;
    bool hasClouds = false;  // points with levels of detail
    bool canHide = false;    // whether a clip or an edit shows or hides some instance

    Extent extent;  // which those bounds come from

    /// Set under edits: the base scene alone, with what is edited marked as able to move. Probes are captured there,
    /// and light's unit is measured there, so that neither follows the edits' values.
    std::shared_ptr<const SceneLayout> base;
    std::optional<Extent> unedited;  // of the instances that edits leave alone, if there are any
    std::vector<Placement> editedPlacements;

    std::vector<Batch> batches;
    std::vector<Instance> instances;    // at rest, in the order of the batches
    std::vector<Placement> placements;  // by instance
    std::vector<uint> movers;           // instances, rising

    /// Without nodes that are always hidden, but for cameras. Ask the pose about those that a clip shows and hides.
    std::vector<uint> lightNodes, cameraNodes, decalNodes, emitterNodes;
    /// For each node that floats or hangs from one that does, that node.
    std::map<uint, uint> floatingRoots;

    // Joint matrices and morph weights are uploaded in this order.
    std::vector<uint> skins, morphedNodes;
    uint deformedVertices = 0;
    std::vector<DeformDispatch> deformDispatches;

    std::shared_ptr<const gpu::Buffer> instanceBuffer, batchBuffer, deformJobs, deformGroups;

    Settings settings;  // the scene's own
    std::vector<std::string> warnings;

    bool hasMotion() const { return !movers.empty() || deformedVertices > 0; }
    const SceneLayout& withoutEdits() const { return base ? *base : *this; }

    const Primitive& primitiveOf(const Placement& placement) const {
        return scene->data().meshes[*scene->data().nodes[placement.node].mesh].primitives[placement.primitive];
    }

    /// A pass's own data about this layout, which all sessions share. `make` returns it, and runs once.
    template <typename T, typename Make>
    std::shared_ptr<T> derived(Make make) const {
        return derived_.get<T>(make);
    }

    /// The same for an owner of threads that read this layout. Its destructor has to wait for them.
    template <typename T, typename Make>
    T& worker(Make make) const {
        return *workers_.get<T>(make);
    }

private:
    mutable OneOfEach derived_;
    mutable OneOfEach workers_;  // last, so that they end while all that they read is whole
};

std::shared_ptr<const SceneLayout> layOut(const GpuScene& scene, uint subscene, std::optional<uint> variant);

/// For an edited `scene`, whose SceneLayout::base is given. Of `overrides`, only the extent that they give counts.
std::shared_ptr<const SceneLayout> layOut(const GpuScene& scene, std::shared_ptr<const SceneLayout> base,
                                          const std::shared_ptr<const Overrides>& overrides);

}  // namespace farframe::render
