#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>

namespace farframe {

/// Its text ends a sentence that begins with the file's name.
class TextError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

struct TextEncoding {
    size_t unitBytes = 1;  // 1, 2 or 4, for UTF-8, UTF-16 or UTF-32
    bool bigEndian = false;
    size_t markBytes = 0;

    /// By the byte-order mark, or else by the zeros around the first character, which is ASCII in all our formats.
    static TextEncoding of(std::string_view bytes) {
        using namespace std::string_view_literals;
        if (bytes.starts_with("\xEF\xBB\xBF")) return {1, false, 3};
        if (bytes.starts_with("\xFF\xFE\0\0"sv)) return {4, false, 4};
        if (bytes.starts_with("\0\0\xFE\xFF"sv)) return {4, true, 4};
        if (bytes.starts_with("\xFF\xFE")) return {2, false, 2};
        if (bytes.starts_with("\xFE\xFF")) return {2, true, 2};
        std::string zeros;
        for (const char byte : bytes.substr(0, 4)) zeros += byte == 0 ? '0' : 'x';
        if (zeros == "x000" || zeros == "000x") return {4, zeros[0] == '0'};
        if (zeros == "x0x0" || zeros == "0x0x") return {2, zeros[0] == '0'};
        return {};
    }
};

namespace detail {

inline void appendUtf8(uint32_t point, std::string& text) {
    const int following = point < 0x80 ? 0 : point < 0x800 ? 1 : point < 0x10000 ? 2 : 3;
    constexpr uint32_t kLeads[] = {0, 0xC0, 0xE0, 0xF0};
    text += static_cast<char>(kLeads[following] | point >> 6 * following);
    for (int i = following - 1; i >= 0; --i) text += static_cast<char>(0x80 | (point >> 6 * i & 0x3F));
}

/// Not iconv, which loads modules from files that the importer may not open.
inline std::string utf8FromWide(std::string_view bytes, const TextEncoding& encoding) {
    const auto damaged = [&] {
        return TextError("is damaged UTF-" + std::to_string(8 * encoding.unitBytes) + " text; save it as UTF-8.");
    };
    const auto takeUnit = [&] {
        if (bytes.size() < encoding.unitBytes) throw damaged();
        uint32_t unit = 0;
        for (size_t i = 0; i < encoding.unitBytes; ++i) {
            unit = unit << 8 | static_cast<uint8_t>(bytes[encoding.bigEndian ? i : encoding.unitBytes - 1 - i]);
        }
        bytes.remove_prefix(encoding.unitBytes);
        return unit;
    };
    constexpr uint32_t kHigh = 0xD800, kLow = 0xDC00, kSurrogates = 0x400;
    std::string text;
    while (!bytes.empty()) {
        uint32_t point = takeUnit();
        if (encoding.unitBytes == 2 && point - kHigh < kSurrogates) {
            const uint32_t low = takeUnit() - kLow;
            if (low >= kSurrogates) throw damaged();
            point = 0x10000 + (point - kHigh) * kSurrogates + low;
        }
        if (point - kHigh < 2 * kSurrogates || point > 0x10FFFF) throw damaged();
        appendUtf8(point, text);
    }
    return text;
}

}  // namespace detail

/// A text file as any editor may have saved it, as UTF-8 with no byte-order mark and with "\n" ending each line. Text
/// in single bytes is not checked: whether a code page matters is for the format's reader to say. Throws TextError.
inline std::string plainText(std::string_view bytes) {
    const TextEncoding encoding = TextEncoding::of(bytes);
    bytes.remove_prefix(encoding.markBytes);
    std::string text = encoding.unitBytes == 1 ? std::string(bytes) : detail::utf8FromWide(bytes, encoding);

    size_t length = 0;
    bool afterReturn = false;
    for (const char letter : text) {
        if (letter != '\n' || !afterReturn) text[length++] = letter == '\r' ? '\n' : letter;
        afterReturn = letter == '\r';
    }
    text.resize(length);
    return text;
}

}  // namespace farframe
