#include "render/scene/import/accessor.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "render/base/text.h"
#include "render/scene/import/limits.h"

namespace farframe::render::gltf {
namespace {

uint componentCountOf(const Json& type) {
    // MAT2 and MAT3 are valid too, but nothing in glTF reads them.
    constexpr std::pair<std::string_view, uint> kTypes[] = {
        {"SCALAR", 1}, {"VEC2", 2}, {"VEC3", 3}, {"VEC4", 4}, {"MAT4", 16}};
    for (const auto& [name, count] : kTypes) {
        if (type.text() == name) return count;
    }
    type.reject("cannot be {}", quote(type.text()));
}

}  // namespace

ComponentType componentTypeOf(const Json& owner) {
    const uint code = owner["componentType"].whole();
    if (code < 5120 || code > 5126 || code == 5124) owner["componentType"].reject("cannot be {}", code);
    return static_cast<ComponentType>(code);
}

Accessor Accessor::zeros(const Json& json) {
    static constexpr std::array<std::byte, sizeof(mat4)> kZeroElement{};
    return {.json = json,
            .count = json["count"].whole(),
            .components = componentCountOf(json["type"]),
            .type = componentTypeOf(json),
            .normalized = json["normalized"].boolean(false),
            .bytes = kZeroElement,
            .stride = 0};
}

size_t Accessor::elementSize() const {
    return components * withComponentType(type, [](auto zero) { return sizeof zero; });
}

void Accessor::expectComponents(uint wanted) const {
    if (components != wanted) json.reject("has {} components where {} are needed", components, wanted);
}

std::vector<uint> Accessor::readIndices(size_t bound) const {
    expectComponents(1);
    std::vector<uint> indices(count);
    withComponentType(type, [&]<typename T>(T) {
        // Some old exporters call their indices signed.
        if constexpr (std::is_integral_v<T>) {
            for (size_t i = 0; i < count; ++i) indices[i] = load<std::make_unsigned_t<T>>(bytes, i * stride);
        } else {
            json.reject("holds indices, so it must have an unsigned componentType");
        }
    });
    for (const uint index : indices) {
        if (index >= bound) json.reject("holds the index {}, which must be below {}", index, bound);
    }
    return indices;
}

std::vector<float> Accessor::readFloats(uint wantedComponents) const {
    std::optional<std::vector<float>> values = soundFloats(wantedComponents);
    if (!values) rejectUnsoundValue();
    return std::move(*values);
}

std::optional<std::vector<float>> Accessor::soundFloats(uint wantedComponents) const {
    expectComponents(wantedComponents);
    std::vector<uint> all(count);
    std::iota(all.begin(), all.end(), 0U);
    std::vector<float> values(count * components);
    if (!gather(all, values.data(), components)) return std::nullopt;
    return values;
}

bool Accessor::gather(std::span<const uint> elements, float* out, uint width) const {
    return withComponentType(type, [&]<typename T>(T) {
        bool sound = true;
        for (const uint index : elements) {
            for (uint i = 0; i < components; ++i) {
                out[i] = static_cast<float>(load<T>(bytes, index * stride + i * sizeof(T)));
                if constexpr (std::is_integral_v<T>) {
                    if (normalized) out[i] = std::max(out[i] / float(std::numeric_limits<T>::max()), -1.0F);
                } else if (std::isnan(out[i]) || std::abs(out[i]) > kLargestNumber) {
                    out[i] = 0;
                    sound = false;
                }
            }
            out += width;
        }
        return sound;
    });
}

void Accessor::rejectUnsoundValue() const {
    json.reject("holds a value that is not a number within ±{}", kLargestNumber);
}

}  // namespace farframe::render::gltf
