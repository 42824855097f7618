#include "render/scene/import/meshopt_vertices.h"

#include <algorithm>
#include <array>
#include <cstdint>

namespace farframe::render::gltf {
namespace {

constexpr size_t kGroupValues = 16, kMostBlockVertices = 256;

/// One byte of each vertex in a block, as its difference from the vertex before.
using BytePlane = std::array<uint8_t, kMostBlockVertices>;

class VertexStream {
public:
    explicit VertexStream(Bytes bytes) : bytes_(bytes) {}

    /// Zeros after the end.
    uint8_t at(size_t position) const { return position < bytes_.size() ? load<uint8_t>(bytes_, position) : 0; }
    /// Returns the position of what it skips.
    size_t skip(size_t count) { return (position_ += count) - count; }
    /// The two bits at `index`, among those that start at `position`.
    unsigned twoBits(size_t position, size_t index) const { return at(position + index / 4) >> 2 * (index % 4) & 3; }
    bool overran() const { return position_ > bytes_.size(); }
    bool endedExactly() const { return position_ == bytes_.size(); }

    void readPlane(unsigned control, size_t count, BytePlane& plane) {
        constexpr unsigned kAllZero = 2, kLiteral = 3;
        if (control == kAllZero) {
            plane.fill(0);
        } else if (control == kLiteral) {
            for (size_t i = 0; i < count; ++i) plane[i] = at(skip(1));
        } else {
            constexpr std::array<unsigned, 5> kWidths{0, 1, 2, 4, 8};
            const size_t groups = (count + kGroupValues - 1) / kGroupValues, header = skip((groups + 3) / 4);
            for (size_t group = 0; group < groups; ++group)
                readGroup(kWidths[control + twoBits(header, group)], &plane[group * kGroupValues]);
        }
    }

private:
    /// A narrow value with all its bits set stands for a whole byte, which follows the group.
    void readGroup(unsigned width, uint8_t* values) {
        const size_t packed = skip(kGroupValues * width / 8);
        const unsigned full = (1U << width) - 1;
        for (unsigned i = 0; i < kGroupValues; ++i) {
            const unsigned bit = i * width % 8, shift = width == 1 ? bit : 8 - width - bit;
            const unsigned value = at(packed + i * width / 8) >> shift & full;
            values[i] = value == full && width % 8 != 0 ? at(skip(1)) : value;
        }
    }

    Bytes bytes_;
    size_t position_ = 0;
};

/// Adds each zigzag-coded lane of `delta` to that of `word`.
template <typename Lane>
uint32_t addLanes(uint32_t word, uint32_t delta) {
    using Lanes = std::array<Lane, sizeof word / sizeof(Lane)>;
    auto lanes = std::bit_cast<Lanes>(word);
    for (size_t i = 0; const Lane coded : std::bit_cast<Lanes>(delta)) lanes[i++] += (coded >> 1) ^ -(coded & 1);
    return std::bit_cast<uint32_t>(lanes);
}

}  // namespace

bool decodeMeshoptVertexCodec1(Bytes source, size_t stride, std::span<std::byte> vertices) {
    // The file ends with the vertex that the first one differs from, and with how each of its words is coded.
    const size_t words = stride / 4, tailBytes = std::max<size_t>(stride + words, 24);
    if (source.size() < 1 + tailBytes) return false;
    const Bytes modes = source.last(words);
    std::array<uint32_t, 64> last{};
    std::memcpy(last.data(), modes.data() - stride, stride);

    VertexStream stream(source.subspan(1, source.size() - 1 - tailBytes));
    const size_t total = vertices.size() / stride;
    const size_t blockVertices = std::min(8192 / stride / kGroupValues * kGroupValues, kMostBlockVertices);
    std::array<BytePlane, 4> planes{};
    for (size_t first = 0; first < total && !stream.overran(); first += blockVertices) {
        const size_t count = std::min(blockVertices, total - first), controls = stream.skip(words);
        for (size_t word = 0; word < words; ++word) {
            for (size_t i = 0; i < 4; ++i) stream.readPlane(stream.twoBits(controls, 4 * word + i), count, planes[i]);
            const int mode = load<uint8_t>(modes, word) & 3, rotation = load<uint8_t>(modes, word) >> 4;
            if (mode == 3) return false;
            for (size_t i = 0; i < count; ++i) {
                const auto delta =
                    std::bit_cast<uint32_t>(std::array{planes[0][i], planes[1][i], planes[2][i], planes[3][i]});
                last[word] = mode == 0   ? addLanes<uint8_t>(last[word], delta)
                             : mode == 1 ? addLanes<uint16_t>(last[word], delta)
                                         : last[word] ^ std::rotr(delta, rotation);
                std::memcpy(&vertices[(first + i) * stride + 4 * word], &last[word], 4);
            }
        }
    }
    return stream.endedExactly();
}

}  // namespace farframe::render::gltf
