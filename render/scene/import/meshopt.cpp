#include "render/scene/import/meshopt.h"

#include <meshoptimizer.h>

#include <algorithm>
#include <cmath>

#include "render/base/text.h"
#include "render/scene/import/meshopt_vertices.h"

namespace farframe::render::gltf {
namespace {

/// The COLOR filter: YCoCg, with the channels' precision marked by alpha's highest set bit.
template <typename Channel>
void decodeColorFilter(std::span<std::byte> bytes) {
    using Color = glm::vec<4, Channel>;
    using Signed = std::make_signed_t<Channel>;
    constexpr float kFull = std::numeric_limits<Channel>::max();
    for (size_t offset = 0; offset < bytes.size(); offset += sizeof(Color)) {
        const auto stored = load<Color>(bytes, offset);
        const int range = std::max(1, (1 << std::bit_width(stored.w)) - 1);
        const vec3 ycocg(stored.x, static_cast<Signed>(stored.y), static_cast<Signed>(stored.z));
        const int alpha = (stored.w << 1 & range) | (stored.w & 1);
        const vec4 rgba(ycocg.x + ycocg.y - ycocg.z, ycocg.x + ycocg.z, ycocg.x - ycocg.y - ycocg.z, alpha);
        const Color color(glm::clamp(rgba * (kFull / range) + 0.5F, 0.0F, kFull));
        std::memcpy(&bytes[offset], &color, sizeof color);
    }
}

void undoMeshoptFilter(const Json& filter, std::span<std::byte> bytes, size_t stride) {
    const std::string name = filter.text("NONE");
    const size_t count = bytes.size() / stride;
    if (name == "OCTAHEDRAL" && (stride == 4 || stride == 8)) {
        meshopt_decodeFilterOct(bytes.data(), count, stride);
    } else if (name == "QUATERNION" && stride == 8) {
        meshopt_decodeFilterQuat(bytes.data(), count, stride);
    } else if (name == "EXPONENTIAL") {
        meshopt_decodeFilterExp(bytes.data(), count, stride);
    } else if (name == "COLOR" && stride == 4) {
        decodeColorFilter<uint8_t>(bytes);
    } else if (name == "COLOR" && stride == 8) {
        decodeColorFilter<uint16_t>(bytes);
    } else if (name != "NONE") {
        filter.reject("is {}, which is no filter for {}-byte elements", quote(name), stride);
    }
}

}  // namespace

Json meshoptExtension(const Json& owner) {
    const Json ratified = owner.extension("KHR_meshopt_compression");
    return ratified ? ratified : owner.extension("EXT_meshopt_compression");
}

std::vector<std::byte> decodeMeshopt(const Json& compression, Bytes source) {
    const size_t count = compression["count"].whole(), stride = compression["byteStride"].whole();
    const std::string_view mode = compression["mode"].text();
    const bool indexSized = stride == 2 || stride == 4;
    const bool attributes = mode == "ATTRIBUTES" && stride > 0 && stride <= 256 && stride % 4 == 0;
    const bool triangles = mode == "TRIANGLES" && indexSized && count % 3 == 0;
    if (!attributes && !triangles && !(mode == "INDICES" && indexSized))
        compression.reject("cannot hold {} elements of {} bytes in mode {}", count, stride, quote(mode));

    std::vector<std::byte> bytes(count * stride);
    const auto decodes = [&](int (*codec)(void*, size_t, size_t, const unsigned char*, size_t)) {
        return codec(bytes.data(), count, stride, asUnsigned(source), source.size()) == 0;
    };
    const bool newerThanLibrary = attributes && isMeshoptVertexCodec1(source);
    if (!(newerThanLibrary ? decodeMeshoptVertexCodec1(source, stride, bytes)
          : attributes     ? decodes(meshopt_decodeVertexBuffer)
          : triangles      ? decodes(meshopt_decodeIndexBuffer)
                           : decodes(meshopt_decodeIndexSequence)))
        compression.reject("has damaged data");
    if (attributes) undoMeshoptFilter(compression["filter"], bytes, stride);
    return bytes;
}

}  // namespace farframe::render::gltf
