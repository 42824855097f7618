#pragma once

#include <cstdint>
#include <string_view>

#include "render/base/error.h"

namespace farframe::render::gltf {

/// A bound on what a file may ask for. docs/scenes.md lists them all.
struct Limit {
    uint64_t most;
    std::string_view what;
    std::string_view remedy = "split it into smaller files";

    void check(uint64_t amount) const {
        if (amount > most) fail(ErrorKind::limitExceeded, "The scene has over {} {}; {}.", most, what, remedy);
    }
};

/// A running total under a limit.
class Tally {
public:
    explicit Tally(const Limit& limit) : limit_(limit) {}

    void add(uint64_t count, uint64_t each = 1) {
        // Checked apart, as the product of two counts from a file can wrap around.
        if (each != 0 && count > limit_.most / each) limit_.check(UINT64_MAX);
        limit_.check(total_ += count * each);
    }
    uint64_t total() const { return total_; }

private:
    Limit limit_;
    uint64_t total_ = 0;
};

constexpr std::string_view kSimplify = "simplify it, for example with gltfpack -si";

constexpr Limit kFileBytes{4ULL << 30, "bytes in its files"};
constexpr Limit kJsonValues{30'000'000, "values in its JSON"};
constexpr Limit kJsonDepth{256, "levels of nesting in its JSON", "remove the deeply nested extras"};
constexpr Limit kNodes{1'000'000, "nodes", "merge them, for example with gltfpack"};
constexpr Limit kNodeDepth{1'024, "levels of nodes", "flatten it, for example with gltfpack"};
constexpr Limit kMaterials{65'536, "materials", "merge them, for example with gltfpack"};
constexpr Limit kPrimitives{1'000'000, "primitives", "merge them, for example with gltfpack"};
constexpr Limit kTriangles{100'000'000, "triangles in its meshes", kSimplify};
constexpr Limit kMorphTargets{1'024, "morph targets on one mesh", "remove the unused ones"};
constexpr Limit kJointSets{8, "sets of joints on one mesh", "export it with fewer bone influences"};
constexpr Limit kPlacedPrimitives{4'000'000, "placed primitives, counting each instance"};
constexpr Limit kPlacedTriangles{2'000'000'000, "placed triangles, counting each instance", kSimplify};
constexpr Limit kDeformedVertices{50'000'000, "skinned or morphed vertices and joints", kSimplify};
constexpr Limit kImageSide{16'384, "pixels along one side of an image", "scale the image down"};
constexpr Limit kTexels{1ULL << 30, "pixels in its textures", "scale them down"};

/// Compression and shared accessors let a few bytes stand for many, so decoded data is also bound by the files' size.
constexpr Limit decodedBytesLimit(uint64_t fileBytes) {
    constexpr uint64_t kAlways = 64ULL << 20, kPerFileByte = 1'000, kAtMost = 8ULL << 30;
    const uint64_t earned = kAlways + kPerFileByte * fileBytes;
    if (earned < kAtMost)
        return {earned, "bytes of decoded geometry and animation, too many for its size", "export it again"};
    return {kAtMost, "bytes of decoded geometry and animation", kSimplify};
}

constexpr float kFastestEmitter = 1e5F;                      // particles a second
constexpr float kShortestLife = 1e-3F, kLongestLife = 3600;  // seconds

/// Lengths up to this can be squared in single precision.
constexpr double kLargestNumber = 1e18;

}  // namespace farframe::render::gltf
