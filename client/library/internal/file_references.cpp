#include "client/library/internal/file_references.h"

#include <algorithm>
#include <charconv>
#include <climits>
#include <cstring>

#include "client/library/support/text.h"
#include "common/text_encoding.h"

namespace farframe::client {
namespace {

constexpr std::string_view kBlanks = " \t\r\n";

std::string_view trimmed(std::string_view text, std::string_view unwanted = kBlanks) {
    text.remove_prefix(std::min(text.find_first_not_of(unwanted), text.size()));
    return text.substr(0, text.find_last_not_of(unwanted) + 1);
}

/// Removes the first word of a trimmed text, and returns it.
std::string_view takeWord(std::string_view& text) {
    const std::string_view word = text.substr(0, text.find_first_of(kBlanks));
    text = trimmed(text.substr(word.size()));
    return word;
}

/// Calls `take` with all that follows each `keyword`.
template <typename Take>
void afterEach(std::string_view keyword, std::string_view text, const Take& take) {
    for (size_t at = text.find(keyword); at != std::string_view::npos; at = text.find(keyword)) {
        text.remove_prefix(at + keyword.size());
        take(text.substr(0, PATH_MAX));
    }
}

std::string_view upTo(std::string_view text, std::string_view ends) {
    return text.substr(0, text.find_first_of(ends));
}

void addName(std::vector<std::string>& names, std::string_view name) {
    name = trimmed(name);
    if (!name.empty()) names.push_back(asUtf8(name));
}

/// Searchable for ASCII keywords. A model may be huge, so it is copied to `storage` only if it is in wide characters.
std::string_view narrowed(std::string_view bytes, std::string& storage) {
    if (TextEncoding::of(bytes).unitBytes == 1) return bytes;
    return storage = plainText(bytes);
}

/// What follows options such as `-s 1 1 1 -clamp on`.
std::string_view withoutMapOptions(std::string_view rest) {
    while (rest.starts_with('-') && rest.find_first_of(kBlanks) != std::string_view::npos) {
        takeWord(rest);
        takeWord(rest);  // each option has a value, and some have two more numbers
        for (std::string_view after = rest; !parseNumbers<double>(takeWord(after), ',').empty();) rest = after;
    }
    return rest;
}

std::string xmlDecoded(std::string_view text) {
    constexpr std::pair<std::string_view, char> kEntities[] = {
        {"&amp;", '&'}, {"&lt;", '<'}, {"&gt;", '>'}, {"&quot;", '"'}, {"&apos;", '\''}};
    std::string result;
    while (!text.empty()) {
        const std::string_view entity = text.substr(0, text[0] == '&' ? text.find(';') + 1 : 0);
        const auto* named = std::ranges::find(kEntities, entity, &std::pair<std::string_view, char>::first);
        const bool hexadecimal = entity.starts_with("&#x");
        uint32_t point = 0;
        if (entity.starts_with("&#"))
            std::from_chars(entity.begin() + (hexadecimal ? 3 : 2), entity.end(), point, hexadecimal ? 16 : 10);
        if (named != std::end(kEntities)) point = static_cast<uint8_t>(named->second);
        if (point == 0 || point > 0x10FFFF) {
            result += text[0];
            text.remove_prefix(1);
        } else {
            detail::appendUtf8(point, result);
            text.remove_prefix(entity.size());
        }
    }
    return result;
}

}  // namespace

std::vector<std::string> librariesOfObj(std::string_view bytes) {
    std::vector<std::string> names;
    std::string storage;
    afterEach("mtllib", narrowed(bytes, storage), [&](std::string_view rest) {
        // One name with blanks in it, or several names.
        rest = trimmed(upTo(rest, "\r\n"));
        addName(names, rest);
        if (rest.find_first_of(kBlanks) == std::string_view::npos) return;
        while (!rest.empty()) addName(names, takeWord(rest));
    });
    return names;
}

std::vector<std::string> imagesOfMtl(std::string_view text) {
    std::vector<std::string> names;
    for (size_t start = 0; start < text.size();) {
        std::string_view line = upTo(text.substr(start), "\n");
        start += line.size() + 1;
        line = trimmed(line);
        const std::string keyword = lowerCase(takeWord(line));
        if (keyword.starts_with("map_") || keyword == "bump" || keyword == "norm")
            addName(names, withoutMapOptions(line));
    }
    return names;
}

std::vector<std::string> imagesOfPly(std::string_view bytes) {
    std::vector<std::string> names;
    std::string storage;
    const std::string_view text = narrowed(bytes, storage);
    afterEach("TextureFile", text.substr(0, text.find("end_header")),
              [&](std::string_view rest) { addName(names, upTo(rest, "\r\n")); });
    return names;
}

std::vector<std::string> imagesOfFbx(std::string_view bytes) {
    std::vector<std::string> names;
    std::string storage;
    const std::string_view text = narrowed(bytes, storage);
    const auto take = [&](std::string_view rest) {
        uint32_t length = 0;
        if (rest.starts_with('S') && rest.size() > sizeof length) {  // binary: a string's type, length and bytes
            std::memcpy(&length, rest.data() + 1, sizeof length);
            rest.remove_prefix(1 + sizeof length);
            if (length <= rest.size()) addName(names, rest.substr(0, length));
        } else if (rest.starts_with(':')) {
            addName(names, trimmed(upTo(rest.substr(1), "\r\n"), " \t\""));
        }
    };
    for (const char* keyword : {"Filename", "FileName"}) afterEach(keyword, text, take);  // RelativeFilename too
    return names;
}

std::vector<std::string> imagesOfCollada(std::string_view bytes) {
    std::vector<std::string> names;
    std::string storage;
    const std::string_view text = narrowed(bytes, storage);
    const auto take = [&](std::string_view rest) {
        constexpr std::string_view kVerbatim = "<![CDATA[";
        rest = trimmed(rest);
        if (!rest.starts_with(kVerbatim)) return addName(names, xmlDecoded(asUtf8(upTo(rest, "<"))));
        rest.remove_prefix(kVerbatim.size());
        addName(names, rest.substr(0, rest.find("]]>")));
    };
    for (const char* tag : {"<init_from>", "<ref>"}) afterEach(tag, text, take);  // versions 1.4 and 1.5
    return names;
}

}  // namespace farframe::client
