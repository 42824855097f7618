#include "render/scene/import/basis/etc1s.h"

#include <algorithm>

#include "render/scene/import/image_file.h"

namespace farframe::render::gltf {
namespace {

void expectEtc1s(bool intact) {
    if (!intact) expectIntact(false, "ETC1S");
}

}  // namespace

uint BitStream::peek(uint count) const {
    const size_t first = position_ / 8;
    uint32_t word = 0;
    if (first + sizeof word <= bytes_.size()) {
        word = load<uint32_t>(bytes_, first);
    } else if (first < bytes_.size()) {
        std::memcpy(&word, &bytes_[first], bytes_.size() - first);
    }
    return word >> position_ % 8 & ((1U << count) - 1);
}

uint BitStream::take(uint count) {
    const uint value = peek(count);
    position_ += count;
    return value;
}

uint BitStream::takeChunks(uint chunkBits) {
    uint value = 0;
    for (uint shift = 0;; shift += chunkBits) {
        expectEtc1s(shift < 32);
        value |= take(chunkBits) << shift;
        if (take(1) == 0) return value;
    }
}

HuffmanCode::HuffmanCode(std::span<const uint8_t> lengths) {
    std::array<uint, 17> counts{}, nextCodes{};
    for (const uint8_t length : lengths) {
        if (length > 0) ++counts[length];
        longest_ = std::max<uint>(longest_, length);
    }
    for (uint length = 1; length <= longest_; ++length) {
        nextCodes[length] = (nextCodes[length - 1] + counts[length - 1]) * 2;
        expectEtc1s(nextCodes[length] + counts[length] <= 1U << length);
    }
    entries_.resize(size_t{1} << longest_);
    for (size_t symbol = 0; symbol < lengths.size(); ++symbol) {
        const uint8_t length = lengths[symbol];
        if (length == 0) continue;
        const uint code = nextCodes[length]++;
        uint reversed = 0;
        for (uint bit = 0; bit < length; ++bit) reversed = reversed << 1 | (code >> bit & 1);
        for (size_t i = reversed; i < entries_.size(); i += size_t{1} << length)
            entries_[i] = {static_cast<uint16_t>(symbol), length};
    }
}

HuffmanCode HuffmanCode::read(BitStream& bits) {
    const size_t symbolCount = bits.take(14);
    if (symbolCount == 0) return {};

    // The codes' lengths have a code of their own, in which 17 and 18 are runs of zeros, and 19 and 20 repeats.
    constexpr std::array<uint8_t, 21> kOrder{17, 18, 19, 20, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15, 16};
    std::array<uint8_t, kOrder.size()> lengthsOfLengths{};
    const size_t stored = bits.take(5);
    expectEtc1s(stored <= kOrder.size());
    for (size_t i = 0; i < stored; ++i) lengthsOfLengths[kOrder[i]] = bits.take(3);
    const HuffmanCode lengthCode(lengthsOfLengths);

    std::vector<uint8_t> lengths;
    while (lengths.size() < symbolCount) {
        const uint symbol = lengthCode.decode(bits);
        if (symbol <= 16) {
            lengths.push_back(symbol);
        } else if (symbol <= 18) {
            lengths.resize(lengths.size() + (symbol == 17 ? 3 + bits.take(3) : 11 + bits.take(7)));
        } else {
            expectEtc1s(!lengths.empty());
            const uint8_t last = lengths.back();
            lengths.resize(lengths.size() + (symbol == 19 ? 3 + bits.take(2) : 7 + bits.take(7)), last);
        }
    }
    expectEtc1s(lengths.size() == symbolCount);
    return HuffmanCode(lengths);
}

uint HuffmanCode::decode(BitStream& bits) const {
    const Entry entry = entries_[bits.peek(longest_)];
    expectEtc1s(entry.length > 0);
    bits.take(entry.length);
    return entry.symbol;
}

Etc1sCodebook::Etc1sCodebook(const Sections& sections) {
    expectEtc1s(sections.endpointCount > 0 && sections.selectorCount > 0);
    readEndpoints(BitStream(sections.endpoints), sections.endpointCount);
    readSelectors(BitStream(sections.selectors), sections.selectorCount);
    BitStream bits(sections.tables);
    for (HuffmanCode* code : {&predictionCode_, &endpointDeltaCode_, &selectorCode_, &selectorRunCode_})
        *code = HuffmanCode::read(bits);
    historySize_ = bits.take(13);
    expectEtc1s(historySize_ > 0);
}

void Etc1sCodebook::readEndpoints(BitStream bits, size_t count) {
    // ETC1's steps from a block's colour to its inner and outer shades.
    constexpr std::pair<int, int> kSteps[] = {{2, 8},   {5, 17},  {9, 29},   {13, 42},
                                              {18, 60}, {24, 80}, {33, 106}, {47, 183}};
    std::array<HuffmanCode, 3> colorCodes;  // for after a low, a middling and a high value
    for (HuffmanCode& code : colorCodes) code = HuffmanCode::read(bits);
    const HuffmanCode contrastCode = HuffmanCode::read(bits);
    const bool grey = bits.take(1) != 0;

    ivec3 color(16);
    uint contrast = 0;
    while (palettes_.size() < count) {
        contrast = (contrast + contrastCode.decode(bits)) % 8;
        for (int channel = 0; channel < (grey ? 1 : 3); ++channel) {
            int& value = color[channel];
            value = (value + colorCodes[value <= 9 ? 0 : value <= 21 ? 1 : 2].decode(bits)) % 32;
        }
        if (grey) color = ivec3(color.r);
        const auto shade = [&](int step) { return ivec4(glm::clamp((color << 3 | color >> 2) + step, 0, 255), 255); };
        const auto [inner, outer] = kSteps[contrast];
        palettes_.push_back({shade(-outer), shade(-inner), shade(inner), shade(outer)});
    }
}

void Etc1sCodebook::readSelectors(BitStream bits, size_t count) {
    expectEtc1s(bits.take(2) == 0);  // for a shared codebook, which KTX does not allow
    const bool raw = bits.take(1) != 0;
    const HuffmanCode changeCode = raw ? HuffmanCode() : HuffmanCode::read(bits);
    while (selectors_.size() < count) {
        const bool whole = raw || selectors_.empty();
        uint32_t selector = whole ? 0 : selectors_.back();
        for (int row = 0; row < 4; ++row) selector ^= (whole ? bits.take(8) : changeCode.decode(bits) & 255) << 8 * row;
        selectors_.push_back(selector);
    }
}

class Etc1sCodebook::SliceReader {
public:
    SliceReader(const Etc1sCodebook& book, Bytes slice, uvec2 blockCount)
        : book_(book),
          bits_(slice),
          blockCount_(blockCount),
          predictions_(divideRoundingUp(blockCount.x, 2)),
          history_(book.historySize_),
          nextInHistory_(history_.size() / 2) {}

    std::vector<Block> read() {
        blocks_.reserve(size_t{blockCount_.x} * blockCount_.y);
        for (uint y = 0; y < blockCount_.y; ++y) {
            for (uint x = 0; x < blockCount_.x; ++x) {
                if (x % 2 == 0 && y % 2 == 0) predictions_[x / 2] = takePredictions();
                const uint16_t endpoint = takeEndpoint(x, y);
                blocks_.push_back({endpoint, takeSelector()});
            }
            expectEtc1s(!bits_.overran());
        }
        return std::move(blocks_);
    }

private:
    /// Two bits for each of 2x2 blocks.
    uint takePredictions() {
        constexpr uint kRepeat = 256;
        if (predictionRun_ == 0) {
            const uint symbol = book_.predictionCode_.decode(bits_);
            if (symbol != kRepeat) return lastPredictions_ = symbol;
            predictionRun_ = uint64_t{bits_.takeChunks(4)} + 3;
        }
        --predictionRun_;
        return lastPredictions_;
    }

    uint16_t takeEndpoint(uint x, uint y) {
        enum : uint { left, above, aboveLeft, delta };
        const uint prediction = predictions_[x / 2] >> (2 * (x % 2) + 4 * (y % 2)) & 3;
        if (prediction == delta) {
            const uint last = blocks_.empty() ? 0 : blocks_.back().endpoint;
            return (last + book_.endpointDeltaCode_.decode(bits_)) % book_.palettes_.size();
        }
        const uint columns = prediction == above ? 0 : 1, rows = prediction == left ? 0 : 1;
        expectEtc1s(x >= columns && y >= rows);
        return blocks_[blocks_.size() - columns - size_t{rows} * blockCount_.x].endpoint;
    }

    /// A symbol is a selector, or a place among the recent ones, or else starts a run of the first of those.
    uint16_t takeSelector() {
        const size_t count = book_.selectors_.size();
        if (selectorRun_ == 0) {
            const uint symbol = book_.selectorCode_.decode(bits_);
            if (symbol < count) {
                history_[nextInHistory_++] = symbol;
                if (nextInHistory_ == history_.size()) nextInHistory_ = history_.size() / 2;
                return symbol;
            }
            const size_t place = symbol - count;
            if (place < history_.size()) {
                std::swap(history_[place], history_[place / 2]);
                return history_[place / 2];
            }
            expectEtc1s(place == history_.size());
            constexpr uint kLongRun = 63;
            const uint run = book_.selectorRunCode_.decode(bits_);
            selectorRun_ = uint64_t{run == kLongRun ? bits_.takeChunks(7) : run} + 3;
        }
        --selectorRun_;
        return history_[0];
    }

    const Etc1sCodebook& book_;
    BitStream bits_;
    uvec2 blockCount_;
    std::vector<Block> blocks_;
    std::vector<uint> predictions_;
    uint lastPredictions_ = 0;
    uint64_t predictionRun_ = 0;
    std::vector<uint16_t> history_;
    size_t nextInHistory_;
    uint64_t selectorRun_ = 0;
};

std::vector<Etc1sCodebook::Block> Etc1sCodebook::decodeSlice(Bytes slice, uvec2 blockCount) const {
    return SliceReader(*this, slice, blockCount).read();
}

BlockTexels Etc1sCodebook::texelsOf(Block block) const {
    BlockTexels texels{};
    for (int i = 0; i < 16; ++i) texels[i] = palettes_[block.endpoint][selectors_[block.selector] >> 2 * i & 3];
    return texels;
}

}  // namespace farframe::render::gltf
