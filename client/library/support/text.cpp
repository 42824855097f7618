#include "client/library/support/text.h"

#include <fmt/format.h>
#include <openssl/rand.h>

#include <array>
#include <charconv>
#include <cmath>

#include "client/library/error.h"
#include "common/text_encoding.h"

namespace farframe::client {
namespace {

struct Character {
    char32_t code = 0;
    size_t length = 0;  // 0 if the bytes are not UTF-8
};

Character firstCharacter(std::string_view text) {
    const auto lead = static_cast<unsigned char>(text[0]);
    if (lead < 0x80) return {lead, 1};
    const size_t length = lead >= 0xF8 ? 0 : lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : lead >= 0xC0 ? 2 : 0;
    if (length == 0 || length > text.size()) return {};
    char32_t code = lead & (0x7FU >> length);
    for (const char next : text.substr(1, length - 1)) {
        if ((next & 0xC0) != 0x80) return {};
        code = code << 6 | (next & 0x3F);
    }
    // Below these, a sequence is an overlong form.
    constexpr std::array<char32_t, 5> kLeast = {0, 0, 0x80, 0x800, 0x10000};
    const bool surrogate = code >= 0xD800 && code <= 0xDFFF;
    return code >= kLeast[length] && code <= 0x10FFFF && !surrogate ? Character{code, length} : Character{};
}

/// The length of the character that `text` starts with, or 0 if that is a control or not UTF-8.
size_t printableLength(std::string_view text) {
    const auto [code, length] = firstCharacter(text);
    return code < 0x20 || (code >= 0x7F && code < 0xA0) ? 0 : length;
}

bool isUtf8(std::string_view text) {
    for (size_t length = 0; !text.empty(); text.remove_prefix(length)) {
        length = firstCharacter(text).length;
        if (length == 0) return false;
    }
    return true;
}

}  // namespace

std::string printable(std::string_view text) {
    std::string result;
    while (!text.empty()) {
        const size_t length = printableLength(text);
        if (length > 0) {
            result += text.substr(0, length);
        } else {
            result += fmt::format("\\x{:02x}", static_cast<unsigned char>(text[0]));
        }
        text.remove_prefix(length > 0 ? length : 1);
    }
    return result;
}

std::string quote(std::string_view text) {
    return "'" + printable(text) + "'";
}

std::string asUtf8(std::string_view text) {
    if (isUtf8(text)) return std::string(text);
    std::string result;
    for (const unsigned char byte : text) detail::appendUtf8(byte, result);
    return result;
}

std::string lowerCase(std::string_view text) {
    std::string result(text);
    for (char& letter : result)
        letter = letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
    return result;
}

std::string formatBytes(uint64_t bytes) {
    if (bytes < 1024) return fmt::format("{} B", bytes);
    constexpr std::array kUnits = {"KiB", "MiB", "GiB", "TiB"};
    double amount = static_cast<double>(bytes) / 1024;
    size_t unit = 0;
    for (; amount >= 1024 && unit + 1 < kUnits.size(); ++unit) amount /= 1024;
    return fmt::format("{:.1f} {}", amount, kUnits[unit]);
}

template <typename Number>
std::vector<Number> parseNumbers(std::string_view text, char separator) {
    std::vector<Number> numbers;
    for (size_t start = 0; start <= text.size();) {
        std::string_view part = text.substr(start, text.find(separator, start) - start);
        start += part.size() + 1;
        while (part.starts_with(' ') || part.starts_with('+')) part.remove_prefix(1);
        Number number{};
        const auto [end, error] = std::from_chars(part.begin(), part.end(), number);
        if (error != std::errc() || end != part.end() || !std::isfinite(number)) return {};
        numbers.push_back(number);
    }
    return numbers;
}

template std::vector<double> parseNumbers(std::string_view, char);
template std::vector<uint32_t> parseNumbers(std::string_view, char);

std::string hexadecimal(std::span<const uint8_t> bytes) {
    return fmt::format("{:02x}", fmt::join(bytes, ""));
}

std::string randomText(size_t byteCount) {
    std::vector<uint8_t> bytes(byteCount);
    if (RAND_bytes(bytes.data(), static_cast<int>(bytes.size())) != 1)
        fail(grpc::INTERNAL, "The system gave no random numbers; check OpenSSL's configuration.");
    return hexadecimal(bytes);
}

}  // namespace farframe::client
