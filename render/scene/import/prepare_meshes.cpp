#include "render/scene/import/prepare_meshes.h"

#include <algorithm>
#include <utility>

#include "render/scene/import/blocks.h"
#include "render/scene/import/levels_of_detail.h"
#include "render/scene/import/parallel.h"
#include "render/scene/import/parts.h"
#include "render/scene/import/point_clouds.h"

namespace farframe::render::gltf {
namespace {

// Triangles or lines. From here on, finding the best parts would take too long, and doing without them even longer.
constexpr size_t kHugePrimitive = 500'000;
constexpr size_t kBlocksOfHugePrimitive = 256;
constexpr size_t kLargestBlock = 48 << 10;  // its vertices can still be numbered with 16 bits
// Each part is an instance, and a device holds only so many. Past this number, the room is left to the file's own.
constexpr uint64_t kCrowdedScene = 400'000;

struct WholePrimitive {
    size_t mesh = 0;
    Primitive primitive;
    uint64_t placements = 0;
    std::vector<Primitive> parts;
};

/// Artists order the triangles of such a primitive by hand, and it is sorted as a whole.
bool isSeenThrough(const Scene& scene, const Primitive& primitive) {
    const auto letsLightThrough = [&](uint index) {
        const Material& material = scene.materials[index];
        return material.alphaMode == AlphaMode::blend || material.transmission > 0 ||
               material.surface == SurfaceKind::water;
    };
    return letsLightThrough(primitive.material) ||
           std::ranges::any_of(primitive.materialOfVariant, [&](auto use) { return letsLightThrough(use.second); });
}

bool isCloud(const Primitive& primitive) {
    return primitive.topology == Topology::points && primitive.indices.size() >= kFewestPointsInCloud &&
           !primitive.deforms();
}

std::vector<WholePrimitive> takePrimitives(Scene& scene) {
    std::vector<uint64_t> placements(scene.meshes.size());
    for (const Node& node : scene.nodes) {
        if (node.mesh) placements[*node.mesh] += std::max<size_t>(node.instances.size(), 1);
    }
    std::vector<WholePrimitive> wholes;
    for (size_t mesh = 0; mesh < scene.meshes.size(); ++mesh) {
        for (Primitive& primitive : std::exchange(scene.meshes[mesh].primitives, {}))
            wholes.push_back({mesh, std::move(primitive), placements[mesh]});
    }
    return wholes;
}

/// Small parts would only multiply the instances of what is placed again and again.
std::vector<Primitive> split(const Scene& scene, Primitive primitive, bool wantsSmallParts) {
    const size_t elements = primitive.indices.size() / cornersOf(primitive.topology);
    if (isCloud(primitive)) return cutIntoBlocks(primitive, kMostPointsInBlock / 2);
    if (elements >= kHugePrimitive && !primitive.deforms()) {
        const size_t most = wantsSmallParts ? elements / kBlocksOfHugePrimitive + 1 : kLargestBlock;
        return cutIntoBlocks(primitive, std::min(most, kLargestBlock));
    }
    if (wantsSmallParts && !isSeenThrough(scene, primitive)) return splitIntoParts(std::move(primitive));
    std::vector<Primitive> whole;
    whole.push_back(std::move(primitive));
    return whole;
}

/// What a part has to know of the primitive that it comes from.
struct PartOrigin {
    bool isCloud = false;
    bool isHuge = false;
    float size = 0;
};

PartOrigin originOf(const Primitive& whole) {
    const vec3 size = whole.bounds.size();
    return {isCloud(whole), whole.indices.size() >= 3 * kHugePrimitive, std::max({size.x, size.y, size.z})};
}

void prepareForDrawing(const Scene& scene, Primitive& part, const PartOrigin& origin) {
    if (origin.isCloud) addPointLevels(part, origin.size);
    if (part.topology != Topology::triangles) return;
    addCoarserLevels(part, origin.isHuge ? FirstLevel::quarter : FirstLevel::half);
    if (!isSeenThrough(scene, part)) optimizeTriangleOrder(part);
}

}  // namespace

void prepareMeshes(Scene& scene, const Progress& progress) {
    std::vector<WholePrimitive> wholes = takePrimitives(scene);
    uint64_t instances = 0;
    for (const WholePrimitive& whole : wholes) instances += std::max<uint64_t>(whole.placements, 1);

    std::vector<PartOrigin> origins(wholes.size());
    runInParallel("splitting meshes", wholes.size(), progress, [&](size_t i) {
        WholePrimitive& whole = wholes[i];
        origins[i] = originOf(whole.primitive);
        whole.parts = split(scene, std::move(whole.primitive), whole.placements <= 1 && instances < kCrowdedScene);
    });

    std::vector<std::pair<Primitive*, PartOrigin>> parts;
    for (size_t i = 0; i < wholes.size(); ++i) {
        for (Primitive& part : wholes[i].parts) parts.emplace_back(&part, origins[i]);
    }
    runInParallel("simplifying meshes", parts.size(), progress,
                  [&](size_t i) { prepareForDrawing(scene, *parts[i].first, parts[i].second); });

    for (WholePrimitive& whole : wholes) {
        std::vector<Primitive> done = std::move(whole.parts);
        std::ranges::move(done, std::back_inserter(scene.meshes[whole.mesh].primitives));
    }
}

}  // namespace farframe::render::gltf
