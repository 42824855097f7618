#include "render/scene/import/data_uri.h"

#include <array>
#include <charconv>
#include <cstdint>

namespace farframe::render::gltf {
namespace {

constexpr int8_t kNotBase64 = -1, kBase64Filler = -2;

constexpr std::array<int8_t, 256> kBase64Values = [] {
    std::array<int8_t, 256> values{};
    values.fill(kNotBase64);
    int8_t next = 0;
    for (const char digit : std::string_view("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"))
        values[static_cast<uint8_t>(digit)] = next++;
    values['-'] = values['+'];
    values['_'] = values['/'];
    for (const char filler : std::string_view("= \r\n")) values[static_cast<uint8_t>(filler)] = kBase64Filler;
    return values;
}();

std::optional<std::vector<std::byte>> decodePercentEscapes(std::string_view text) {
    std::vector<std::byte> bytes;
    bytes.reserve(text.size());
    for (size_t i = 0; i < text.size(); ++i) {
        auto value = static_cast<uint8_t>(text[i]);
        if (text[i] == '%') {
            const std::string_view digits = text.substr(i + 1, 2);
            if (std::from_chars(digits.begin(), digits.end(), value, 16).ptr != digits.begin() + 2) return std::nullopt;
            i += 2;
        }
        bytes.push_back(std::byte{value});
    }
    return bytes;
}

/// Decodes in place, as the result is always the shorter.
std::optional<std::vector<std::byte>> decodeBase64(std::vector<std::byte> bytes) {
    size_t size = 0;
    uint32_t bits = 0, bitCount = 0;
    for (const std::byte digit : bytes) {
        const int8_t value = kBase64Values[std::to_integer<uint8_t>(digit)];
        if (value == kNotBase64) return std::nullopt;
        if (value == kBase64Filler) continue;
        bits = bits << 6 | static_cast<uint8_t>(value);
        bitCount += 6;
        if (bitCount >= 8) bytes[size++] = static_cast<std::byte>(bits >> (bitCount -= 8));
    }
    bytes.resize(size);
    return bytes;
}

}  // namespace

std::optional<std::vector<std::byte>> decodeDataUri(std::string_view uri) {
    const size_t comma = uri.find(',');
    if (comma == std::string_view::npos) return std::nullopt;
    auto bytes = decodePercentEscapes(uri.substr(comma + 1));
    if (bytes && uri.substr(0, comma).ends_with(";base64")) return decodeBase64(std::move(*bytes));
    return bytes;
}

}  // namespace farframe::render::gltf
