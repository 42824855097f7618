#pragma once

#include <span>
#include <vector>

#include "render/scene/import/bytes.h"
#include "render/scene/import/json.h"

namespace farframe::render::gltf {

enum class ComponentType { int8 = 5120, uint8 = 5121, int16 = 5122, uint16 = 5123, uint32 = 5125, float32 = 5126 };

ComponentType componentTypeOf(const Json& owner);

/// Calls `visit` with a zero of the C++ type that `type` stands for.
template <typename Visitor>
auto withComponentType(ComponentType type, Visitor visit) {
    if (type == ComponentType::int8) return visit(int8_t{});
    if (type == ComponentType::uint8) return visit(uint8_t{});
    if (type == ComponentType::int16) return visit(int16_t{});
    if (type == ComponentType::uint16) return visit(uint16_t{});
    if (type == ComponentType::uint32) return visit(uint32_t{});
    return visit(float{});
}

/// A typed array in memory that has been checked to hold it.
struct Accessor {
    Json json;
    size_t count = 0;
    uint components = 1;
    ComponentType type = ComponentType::float32;
    bool normalized = false;
    Bytes bytes;
    size_t stride = 0;

    /// An accessor of the type and count that `json` declares, as it is without a buffer view.
    static Accessor zeros(const Json& json);

    size_t elementSize() const;
    const std::byte* element(size_t index) const { return bytes.data() + index * stride; }
    void expectComponents(uint wanted) const;

    /// Every element, each of which must be below `bound`.
    std::vector<uint> readIndices(size_t bound) const;
    /// Every component of every element, each of which must be finite.
    std::vector<float> readFloats(uint wantedComponents) const;
    /// The same, or nothing if one is not.
    std::optional<std::vector<float>> soundFloats(uint wantedComponents) const;

    /// Writes the chosen elements to `out`, `width` floats apart. Zero stands in for a value that is not
    /// finite or is absurdly large, and the result says whether all were sound.
    bool gather(std::span<const uint> elements, float* out, uint width) const;
    [[noreturn]] void rejectUnsoundValue() const;
};

}  // namespace farframe::render::gltf
