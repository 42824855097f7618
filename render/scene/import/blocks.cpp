#include "render/scene/import/blocks.h"

#include <algorithm>
#include <bit>
#include <random>

namespace farframe::render::gltf {
namespace {

constexpr uint kNotInPart = ~0U;
constexpr size_t kSamplesPerBlock = 256;

/// A k-d tree whose leaves hold equal shares of some points.
class BlockTree {
public:
    /// `leaves` is a power of two.
    BlockTree(std::vector<vec3> samples, size_t leaves) : cuts_(leaves) { divide(1, samples); }

    size_t leafAt(vec3 point) const {
        size_t node = 1;
        while (node < cuts_.size()) node = 2 * node + (point[cuts_[node].axis] >= cuts_[node].at ? 1 : 0);
        return node - cuts_.size();
    }

private:
    struct Cut {
        int axis = 0;
        float at = 0;
    };

    void divide(size_t node, std::span<vec3> samples) {
        if (node >= cuts_.size()) return;
        Bounds bounds;
        for (const vec3& sample : samples) bounds.add(sample);
        const vec3 size = bounds.size();
        const int axis = size.x >= std::max(size.y, size.z) ? 0 : size.y >= size.z ? 1 : 2;
        const size_t half = samples.size() / 2;
        std::ranges::nth_element(samples, samples.begin() + static_cast<ptrdiff_t>(half), {},
                                 [axis](const vec3& sample) { return sample[axis]; });
        cuts_[node] = {axis, samples[half][axis]};
        divide(2 * node, samples.first(half));
        divide(2 * node + 1, samples.subspan(half));
    }

    std::vector<Cut> cuts_;  // the root is at 1, and node n has the children 2n and 2n + 1
};

}  // namespace

PartCutter::PartCutter(const Primitive& whole) : whole_(whole), numberInPart_(whole.positions.size(), kNotInPart) {}

Primitive PartCutter::cut(std::span<const uint> elements) {
    const size_t corners = cornersOf(whole_.topology);
    const std::span<const uint> wholeIndices = whole_.indices;
    std::vector<uint> indices, used;
    indices.reserve(corners * elements.size());
    for (const uint element : elements) {
        for (const uint vertex : wholeIndices.subspan(corners * element, corners)) {
            if (numberInPart_[vertex] == kNotInPart) {
                numberInPart_[vertex] = used.size();
                used.push_back(vertex);
            }
            indices.push_back(numberInPart_[vertex]);
        }
    }
    for (const uint vertex : used) numberInPart_[vertex] = kNotInPart;

    const auto gathered = [&]<typename T>(const Array<T>& attribute) {
        const std::span<const T> all = attribute;
        std::vector<T> values(all.empty() ? 0 : used.size());
        for (size_t i = 0; i < values.size(); ++i) values[i] = all[used[i]];
        return values;
    };
    Primitive part{.topology = whole_.topology,
                   .positions = gathered(whole_.positions),
                   .normals = gathered(whole_.normals),
                   .tangents = gathered(whole_.tangents),
                   .uv0 = gathered(whole_.uv0),
                   .uv1 = gathered(whole_.uv1),
                   .colors = gathered(whole_.colors),
                   .indices = std::move(indices),
                   .material = whole_.material,
                   .materialOfVariant = whole_.materialOfVariant};
    for (const vec3& position : part.positions) part.bounds.add(position);
    return part;
}

std::vector<Primitive> cutIntoBlocks(const Primitive& whole, size_t most) {
    const size_t corners = cornersOf(whole.topology), count = whole.indices.size() / corners;
    const std::span<const uint> indices = whole.indices;
    const std::span<const vec3> positions = whole.positions;
    // The middle of its box, which both triangles of a quad share. Cutting between them would fray the borders.
    const auto middleOf = [&](size_t element) {
        Bounds bounds;
        for (const uint vertex : indices.subspan(corners * element, corners)) bounds.add(positions[vertex]);
        return bounds.center();
    };

    std::vector<std::vector<uint>> leaves(std::bit_ceil((count + most - 1) / most));
    std::vector<vec3> samples(kSamplesPerBlock * leaves.size());
    std::mt19937 random(1);  // each import has to give the same blocks
    for (vec3& sample : samples) sample = middleOf(random() % count);
    const BlockTree tree(std::move(samples), leaves.size());
    for (uint element = 0; element < count; ++element) leaves[tree.leafAt(middleOf(element))].push_back(element);

    PartCutter cutter(whole);
    std::vector<Primitive> blocks;
    for (const std::span<const uint> leaf : leaves) {
        // No plane parts elements that lie in one place.
        for (size_t first = 0; first < leaf.size(); first += 2 * most)
            blocks.push_back(cutter.cut(leaf.subspan(first, std::min(2 * most, leaf.size() - first))));
    }
    return blocks;
}

}  // namespace farframe::render::gltf
