#include "client/library/internal/scene_resources.h"

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <climits>
#include <clocale>
#include <cstring>
#include <cwctype>
#include <filesystem>
#include <nlohmann/json.hpp>
#include <optional>
#include <set>
#include <vector>

#include "client/library/error.h"
#include "client/library/support/files.h"
#include "client/library/support/text.h"

namespace farframe::client {
namespace {

namespace fs = std::filesystem;

/// Discarded if the file is not glTF 2, which the server then explains.
nlohmann::json readGltfJson(const std::string& path) {
    constexpr size_t kGlbHeaderBytes = 20;  // the file's header, then the length and type of the JSON chunk
    const std::string head = readFile(path, kGlbHeaderBytes);
    if (head.size() < kGlbHeaderBytes || !head.starts_with("glTF"))
        return nlohmann::json::parse(readFile(path), nullptr, false);
    uint32_t length = 0;
    std::memcpy(&length, &head[12], sizeof length);
    const std::string start = readFile(path, kGlbHeaderBytes + length);
    return nlohmann::json::parse(std::string_view(start).substr(kGlbHeaderBytes), nullptr, false);
}

std::string percentDecoded(std::string_view uri) {
    std::string result;
    for (size_t i = 0; i < uri.size(); ++i) {
        uint8_t byte = 0;
        const char* digits = uri.data() + i + 1;
        const bool escape =
            uri[i] == '%' && i + 2 < uri.size() && std::from_chars(digits, digits + 2, byte, 16).ptr == digits + 2;
        result += escape ? static_cast<char>(byte) : uri[i];
        if (escape) i += 2;
    }
    return result;
}

std::string withReplaced(std::string text, char from, char to) {
    std::ranges::replace(text, from, to);
    return text;
}

/// Equal for UTF-8 names that differ only in case, in any alphabet.
std::u32string foldCase(std::string_view name) {
    static const locale_t unicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
    std::u32string letters;
    for (const unsigned char byte : name) {
        if ((byte & 0xC0) == 0x80 && !letters.empty()) {
            letters.back() = letters.back() << 6 | (byte & 0x3F);
        } else {
            letters.push_back(byte & (0x7FU >> std::countl_one(byte)));
        }
    }
    for (char32_t& letter : letters) letter = unicode != nullptr ? towlower_l(letter, unicode) : towlower(letter);
    return letters;
}

/// Walks `relative` from `place` as a file system that ignores case would.
std::optional<fs::path> walkIgnoringCase(fs::path place, const fs::path& relative) {
    std::error_code error;
    for (const fs::path& step : relative) {
        if (fs::exists(place / step, error)) {
            place /= step;
            continue;
        }
        const std::u32string wanted = foldCase(step.string());
        std::set<fs::path> matches;
        for (const auto& entry : fs::directory_iterator(place, error)) {
            if (foldCase(entry.path().filename().string()) == wanted) matches.insert(entry.path());
        }
        if (matches.empty()) return std::nullopt;
        place = *matches.begin();
    }
    place = fs::canonical(place, error);
    return error ? std::nullopt : std::optional(place);
}

/// An absolute path, with or without a drive letter, or a URL.
bool isRooted(const std::string& path) {
    return path.starts_with('/') || path.find(":/") != std::string::npos;
}

/// The relative paths that exporters have meant by such a URI, the likeliest first.
std::vector<fs::path> readingsOf(const std::string& uri) {
    std::vector<fs::path> readings;
    std::vector<fs::path> fallbacks;
    for (const std::string& spelling : {percentDecoded(uri), uri, percentDecoded(withReplaced(uri, '+', ' ')),
                                        percentDecoded(uri.substr(0, uri.find_first_of("?#")))}) {
        if (spelling.find('\0') != std::string::npos) continue;
        const fs::path path = withReplaced(spelling, '\\', '/');
        if (!isRooted(path)) readings.push_back(path);
        fallbacks.push_back(path.filename());
        fallbacks.push_back("textures" / path.filename());
    }
    readings.insert(readings.end(), fallbacks.begin(), fallbacks.end());
    return readings;
}

std::optional<fs::path> locateResource(const fs::path& folder, const std::string& uri) {
    std::error_code error;
    for (const fs::path& reading : readingsOf(uri)) {
        std::optional<fs::path> found = walkIgnoringCase(folder, reading);
        if (found && fs::is_regular_file(*found, error)) return found;
    }
    return std::nullopt;
}

bool isImageFile(const fs::path& file) {
    constexpr std::array kSignatures = {"\x89PNG", "\xFF\xD8\xFF", "DDS ", "\xABKTX",
                                        "version https://git-lfs"};  // so that the server can name the mistake
    const std::string head = readFile(file, 32);
    if (head.starts_with("RIFF")) return head.find("WEBP") == 8;
    return std::ranges::any_of(kSignatures, [&](const char* signature) { return head.starts_with(signature); });
}

/// A buffer has no signature. It is known by one of the specification's extensions, or else by being a visible file
/// under the scene's folder with just the declared length.
bool isBufferFile(const fs::path& file, const fs::path& folder, const nlohmann::json& buffer) {
    const std::u32string extension = foldCase(file.extension().string());
    if (extension == U".bin" || extension == U".glbin" || extension == U".glbuf") return true;
    const fs::path relative = file.lexically_relative(folder);
    if (std::ranges::any_of(relative, [](const fs::path& step) { return step.string().starts_with('.'); }))
        return false;
    const auto length = buffer.find("byteLength");
    return length != buffer.end() && *length == fs::file_size(file);
}

class ResourceSearch {
public:
    ResourceSearch(const std::string& scenePath, const Monitor& monitor)
        : folder_(fs::canonical(fs::absolute(scenePath).parent_path())), monitor_(monitor) {}

    void look(const nlohmann::json& item, bool isImage) {
        if (!item.contains("uri") || !item["uri"].is_string()) return;
        const auto& uri = item["uri"].get_ref<const std::string&>();
        if (uri.starts_with("data:") || uri.size() > PATH_MAX || !seen_.insert(uri).second) return;
        monitor_.progress("finding files", seen_.size(), 0);
        const std::optional<fs::path> file = locateResource(folder_, uri);
        if (!file) {
            if (uri.starts_with("http") && isRooted(uri))
                monitor_.warn(fmt::format("{} was not fetched; download it to the scene's folder.", quote(uri)));
        } else if (accepts(*file, item, isImage)) {
            found[uri] = *file;
        }
    }

    std::map<std::string, std::string> found;

private:
    bool accepts(const fs::path& file, const nlohmann::json& item, bool isImage) {
        // A refusal stands, or a scene could guess at a file's length under many spellings.
        if (refused_.contains(file)) return false;
        try {
            if (isImage ? isImageFile(file) : isBufferFile(file, folder_, item)) return true;
            monitor_.warn(fmt::format("{} was not uploaded: {}.", quote(file.string()),
                                      isImage ? "it is not a PNG, JPEG, WebP, DDS or KTX image"
                                              : "if it is a glTF buffer, give it the extension .bin"));
        } catch (const Error& unreadable) {
            monitor_.warn(unreadable.what());
        }
        refused_.insert(file);
        return false;
    }

    fs::path folder_;
    const Monitor& monitor_;
    std::set<std::string> seen_;
    std::set<fs::path> refused_;
};

}  // namespace

std::map<std::string, std::string> findSceneResources(const std::string& scenePath, const Monitor& monitor) {
    const nlohmann::json document = readGltfJson(scenePath);
    ResourceSearch search(scenePath, monitor);
    for (const std::string list : {"buffers", "images"}) {
        if (!document.contains(list)) continue;
        for (const nlohmann::json& item : document[list]) search.look(item, list == "images");
    }
    return search.found;
}

}  // namespace farframe::client
