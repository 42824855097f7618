#pragma once

#include <vector>

#include "render/scene/import/bptc.h"

namespace farframe::render::gltf {

/// Reads bits from the lowest of each byte up, and zeros after the end.
class BitStream {
public:
    explicit BitStream(Bytes bytes) : bytes_(bytes) {}

    /// At most 16.
    uint peek(uint count) const;
    uint take(uint count);
    /// A number in chunks of `chunkBits`, each followed by a bit that says whether another comes.
    uint takeChunks(uint chunkBits);
    bool overran() const { return position_ > 8 * bytes_.size(); }

private:
    Bytes bytes_;
    size_t position_ = 0;
};

/// A canonical Huffman code, as in Deflate.
class HuffmanCode {
public:
    HuffmanCode() = default;
    explicit HuffmanCode(std::span<const uint8_t> lengths);
    static HuffmanCode read(BitStream& bits);

    uint decode(BitStream& bits) const;

private:
    struct Entry {
        uint16_t symbol = 0;
        uint8_t length = 0;
    };

    uint longest_ = 0;
    std::vector<Entry> entries_{1};  // by the next `longest_` bits
};

/// ETC1S with BasisLZ, as the KTX 2.0 specification defines them. Damaged data throws UnusableImage.
class Etc1sCodebook {
public:
    struct Sections {
        size_t endpointCount, selectorCount;
        Bytes endpoints, selectors, tables;
    };
    /// Its entries in the codebook.
    struct Block {
        uint16_t endpoint = 0, selector = 0;
    };

    explicit Etc1sCodebook(const Sections& sections);

    /// The blocks of one level's colour or alpha, row by row.
    std::vector<Block> decodeSlice(Bytes slice, uvec2 blockCount) const;
    BlockTexels texelsOf(Block block) const;

private:
    class SliceReader;

    void readEndpoints(BitStream bits, size_t count);
    void readSelectors(BitStream bits, size_t count);

    std::vector<std::array<ivec4, 4>> palettes_;  // by endpoint
    std::vector<uint32_t> selectors_;             // two bits a texel
    HuffmanCode predictionCode_, endpointDeltaCode_, selectorCode_, selectorRunCode_;
    size_t historySize_ = 0;
};

}  // namespace farframe::render::gltf
