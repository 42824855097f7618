#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "render/gpu/format.h"
#include "render/graph/meaning.h"

namespace farframe::render {

/// Does on the host what tap_values.comp does on the device, for an image of fractions or floats.
class TexelDecoder {
public:
    /// `fields` take the format's channels from `firstChannel` on.
    TexelDecoder(gpu::Format format, uint firstChannel, std::vector<Field> fields)
        : format_(format), firstChannel_(firstChannel), fields_(std::move(fields)) {}

    size_t bytesPerTexel() const { return gpu::formatInfo(format_).bytes; }
    size_t valuesPerTexel() const;
    /// Makes `values` those of the texels.
    void decode(std::span<const std::byte> texels, std::vector<float>& values) const;

private:
    gpu::Format format_;
    uint firstChannel_;
    std::vector<Field> fields_;
};

}  // namespace farframe::render
