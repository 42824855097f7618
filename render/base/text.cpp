#include "render/base/text.h"

#include <algorithm>
#include <charconv>
#include <numeric>
#include <vector>

#include "render/base/error.h"

namespace farframe::render {
namespace {

constexpr size_t kLongestQuote = 120;

/// The length of the well-formed UTF-8 sequence that `text` starts with, or 0 (RFC 3629, section 4).
size_t utf8Length(std::string_view text) {
    const auto byte = [&](size_t i) { return i < text.size() ? static_cast<unsigned char>(text[i]) : 0U; };
    const unsigned lead = byte(0);
    if (lead < 0x80) return 1;
    if (lead < 0xC2 || lead > 0xF4) return 0;
    const size_t length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
    const unsigned low = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80;
    const unsigned high = lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;
    if (byte(1) < low || byte(1) > high) return 0;
    for (size_t i = 2; i < length; ++i) {
        if ((byte(i) & 0xC0) != 0x80) return 0;
    }
    return length;
}

size_t editDistance(std::string_view from, std::string_view to) {
    std::vector<size_t> row(to.size() + 1);
    std::iota(row.begin(), row.end(), size_t{0});
    for (const char letter : from) {
        size_t diagonal = row[0]++;
        for (size_t i = 1; i < row.size(); ++i) {
            const size_t replaced = diagonal + (letter == to[i - 1] ? 0 : 1);
            diagonal = std::exchange(row[i], std::min({replaced, row[i] + 1, row[i - 1] + 1}));
        }
    }
    return row.back();
}

}  // namespace

bool isUtf8(std::string_view text) {
    while (!text.empty()) {
        const size_t length = utf8Length(text);
        if (length == 0) return false;
        text.remove_prefix(length);
    }
    return true;
}

std::string quote(std::string_view text) {
    std::string result = "'";
    while (!text.empty() && result.size() <= kLongestQuote) {
        const auto lead = static_cast<unsigned char>(text[0]);
        const size_t length = utf8Length(text);
        const bool c1Control = length == 2 && lead == 0xC2 && static_cast<unsigned char>(text[1]) < 0xA0;
        const bool printable = length > 0 && lead >= 0x20 && lead != 0x7F && !c1Control;
        result += printable ? std::string(text.substr(0, length)) : fmt::format("\\x{:02x}", lead);
        text.remove_prefix(printable ? length : 1);
    }
    return result + (text.empty() ? "'" : "...'");
}

std::string nearest(std::string_view word, std::span<const std::string> candidates) {
    word = word.substr(0, kLongestQuote);
    const auto best = std::ranges::min_element(candidates, {}, [&](std::string_view candidate) {
        // A word that is part of a longer name ("bloom" in "bloom.intensity") beats any respelling.
        const bool contained = word.size() > 2 && candidate.find(word) != std::string_view::npos;
        return std::pair(!contained, editDistance(word, candidate.substr(0, kLongestQuote)));
    });
    return best == candidates.end() ? std::string() : *best;
}

void failUnknown(std::string_view what, std::string_view word, std::span<const std::string> candidates) {
    if (candidates.empty())
        fail(ErrorKind::notFound, "Unknown {} {}; there are none to choose from.", what, quote(word));
    fail(ErrorKind::notFound, "Unknown {} {}; did you mean {}?", what, quote(word), quote(nearest(word, candidates)));
}

size_t indexOfChoice(std::string_view what, std::string_view choice, std::span<const std::string> names) {
    if (const auto named = std::ranges::find(names, choice); named != names.end()) return named - names.begin();
    size_t index = 0;
    const auto [end, error] = std::from_chars(choice.begin(), choice.end(), index);
    if (error != std::errc() || end != choice.end() || index >= names.size()) failUnknown(what, choice, names);
    return index;
}

}  // namespace farframe::render
