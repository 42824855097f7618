#include "render/scene/import/text.h"

#include <algorithm>

#include "common/text_encoding.h"
#include "render/base/error.h"
#include "render/base/text.h"

namespace farframe::render::gltf {

std::string lowerCase(std::string_view text) {
    std::string lower(text);
    for (char& letter : lower) letter += letter >= 'A' && letter <= 'Z' ? 'a' - 'A' : 0;
    return lower;
}

std::string upperCase(std::string_view text) {
    std::string upper(text);
    for (char& letter : upper) letter -= letter >= 'a' && letter <= 'z' ? 'a' - 'A' : 0;
    return upper;
}

std::string keyInPath(std::string_view key) {
    const bool plain =
        key.size() < 64 && std::ranges::all_of(key, [](char letter) { return letter > ' ' && letter <= '~'; });
    return plain ? std::string(key) : quote(key);
}

std::string_view plainTextOf(std::string_view name, Bytes file, std::string& storage) {
    const std::string_view text = asText(file);
    const TextEncoding encoding = TextEncoding::of(text);
    if (encoding.unitBytes == 1 && text.find('\r') == std::string_view::npos) return text.substr(encoding.markBytes);
    try {
        return storage = plainText(text);
    } catch (const TextError& error) {
        fail(ErrorKind::invalidArgument, "{} {}", quote(name), error.what());
    }
}

}  // namespace farframe::render::gltf
