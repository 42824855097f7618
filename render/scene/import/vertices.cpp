#include "render/scene/import/vertices.h"

#include <meshoptimizer.h>

namespace farframe::render::gltf {

void selectVertices(Primitive& primitive, std::span<const uint> sources) {
    forEachAttribute(primitive, [&]<typename T>(Array<T>& attribute) {
        std::vector<T> selected(sources.size());
        for (size_t i = 0; i < sources.size(); ++i) selected[i] = attribute[sources[i]];
        attribute = std::move(selected);
    });
}

std::vector<uint> weldedIndices(const Primitive& primitive) {
    constexpr size_t kMostStreams = 16;  // meshoptimizer's bound, which only many morph targets reach
    std::vector<meshopt_Stream> streams;
    forEachAttribute(primitive, [&]<typename T>(const Array<T>& attribute) {
        streams.push_back({attribute.data(), sizeof(T), sizeof(T)});
    });
    if (streams.size() > kMostStreams) return {primitive.indices.begin(), primitive.indices.end()};
    std::vector<uint> welded(primitive.indices.size());
    meshopt_generateShadowIndexBufferMulti(welded.data(), primitive.indices.data(), welded.size(),
                                           primitive.positions.size(), streams.data(), streams.size());
    return welded;
}

}  // namespace farframe::render::gltf
