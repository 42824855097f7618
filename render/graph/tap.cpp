#include "render/graph/tap.h"

#include <algorithm>

#include "render/graph/taps/texel_decoder.h"

namespace farframe::render {

void TapResult::forEachPiece(size_t mostBytes, const std::function<void(std::span<const std::byte>)>& take) const {
    const size_t step =
        decoder ? mostBytes / (decoder->valuesPerTexel() * sizeof(float)) * decoder->bytesPerTexel() : mostBytes;
    std::vector<float> values;
    for (size_t offset = 0; offset < bytes.size(); offset += step) {
        const std::span piece = bytes.subspan(offset, std::min(step, bytes.size() - offset));
        if (decoder) decoder->decode(piece, values);
        take(decoder ? std::as_bytes(std::span(values)) : piece);
    }
}

}  // namespace farframe::render
