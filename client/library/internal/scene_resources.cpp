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
#include <functional>
#include <nlohmann/json.hpp>
#include <optional>
#include <set>
#include <vector>

#include "client/library/error.h"
#include "client/library/internal/file_references.h"
#include "client/library/support/files.h"
#include "client/library/support/text.h"
#include "common/text_encoding.h"

namespace farframe::client {
namespace {

namespace fs = std::filesystem;

constexpr size_t kLongestPlyHeader = 1 << 20;

/// Discarded if the file is not glTF 2, which the server then explains.
nlohmann::json readGltfJson(const std::string& path) {
    constexpr size_t kGlbHeaderBytes = 20;  // the file's header, then the length and type of the JSON chunk
    const std::string head = readFile(path, kGlbHeaderBytes);
    if (head.size() < kGlbHeaderBytes || !head.starts_with("glTF"))
        return nlohmann::json::parse(asUtf8(plainText(readFile(path))), nullptr, false);
    uint32_t length = 0;
    std::memcpy(&length, &head[12], sizeof length);
    const std::string start = readFile(path, kGlbHeaderBytes + length);
    return nlohmann::json::parse(asUtf8(std::string_view(start).substr(kGlbHeaderBytes)), nullptr, false);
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

/// The relative paths that exporters have meant by such a name, the likeliest first. `textureFolders` are where a
/// file is looked for by its bare name.
std::vector<fs::path> readingsOf(const std::string& name, const std::vector<fs::path>& textureFolders) {
    constexpr size_t kLongestTail = 4;
    std::vector<fs::path> readings;
    std::vector<fs::path> bareNames;
    std::vector<fs::path> tails;
    const bool quoted = name.size() > 2 && name.starts_with('"') && name.ends_with('"');
    const std::string uri = quoted ? name.substr(1, name.size() - 2) : name;
    for (const std::string& spelling : {percentDecoded(uri), uri, percentDecoded(withReplaced(uri, '+', ' ')),
                                        percentDecoded(uri.substr(0, uri.find_first_of("?#")))}) {
        if (spelling.find('\0') != std::string::npos) continue;
        const fs::path path = withReplaced(spelling, '\\', '/');
        if (!isRooted(path)) readings.push_back(path);
        for (const fs::path& folder : textureFolders) bareNames.push_back(folder / path.filename());
        // A project that was copied from another machine keeps the last steps of its paths.
        fs::path tail = path.filename();
        fs::path rest = path.relative_path().parent_path();
        for (size_t steps = 1; steps < kLongestTail && !rest.empty(); ++steps, rest = rest.parent_path())
            tails.push_back(tail = rest.filename() / tail);
    }
    readings.insert(readings.end(), bareNames.begin(), bareNames.end());
    readings.insert(readings.end(), tails.begin(), tails.end());
    return readings;
}

bool hasExtension(const fs::path& file, std::string_view extension) {
    return lowerCase(file.extension().string()) == extension;
}

bool isImageFile(const fs::path& file) {
    using namespace std::string_view_literals;
    constexpr std::array kSignatures = {
        "\x89PNG", "\xFF\xD8\xFF",           "DDS ", "\xABKTX", "GIF8",
        "8BPS",    "version https://git-lfs"};  // so that the server can name the mistake
    std::string head = readFile(file, 32);
    head.resize(32, ' ');
    const auto has = [&](size_t offset, std::string_view bytes) { return head.substr(offset).starts_with(bytes); };
    if (has(0, "RIFF")) return has(8, "WEBP");
    if (has(4, "ftyp")) return head.find("avif") != std::string::npos || head.find("avis") != std::string::npos;
    if (has(0, "BM")) return has(15, "\0\0\0"sv);  // of its header's length
    // TGA has no signature, only a kind of palette and of image.
    if (hasExtension(file, ".tga") && static_cast<uint8_t>(head[1]) <= 1 &&
        "\1\2\3\11\12\13"sv.find(head[2]) != std::string::npos) {
        return true;
    }
    return std::ranges::any_of(kSignatures, [&](const char* signature) { return has(0, signature); });
}

/// A buffer has no signature. It is known by one of the specification's extensions, or else by being a visible file
/// under the scene's folder with just the declared length.
bool isBufferFile(const fs::path& file, const fs::path& folder, const nlohmann::json& buffer) {
    if (hasExtension(file, ".bin") || hasExtension(file, ".glbin") || hasExtension(file, ".glbuf")) return true;
    const fs::path relative = file.lexically_relative(folder);
    if (std::ranges::any_of(relative, [](const fs::path& step) { return step.string().starts_with('.'); }))
        return false;
    const auto length = buffer.find("byteLength");
    return length != buffer.end() && *length == fs::file_size(file);
}

/// What a file is used as.
struct Use {
    std::function<bool(const fs::path&)> suits;
    const char* otherwise;
};

class ResourceSearch {
public:
    ResourceSearch(const fs::path& scene, const Monitor& monitor)
        : scene_(scene),
          folder_(fs::canonical(fs::absolute(scene).parent_path())),
          textureFolders_{"", "textures", scene.stem().concat(".fbm"), "../textures"},
          monitor_(monitor) {}

    void lookThroughGltf() {
        const nlohmann::json document = readGltfJson(scene_);
        for (const std::string list : {"buffers", "images"}) {
            if (!document.contains(list)) continue;
            for (const nlohmann::json& item : document[list]) {
                if (!item.contains("uri") || !item["uri"].is_string()) continue;
                const Use buffer{[&](const fs::path& file) { return isBufferFile(file, folder_, item); },
                                 "if it is a glTF buffer, give it the extension .bin"};
                look(item["uri"].get_ref<const std::string&>(), list == "images" ? image_ : buffer, folder_);
            }
        }
    }

    void lookThroughObj() {
        const Use library{[](const fs::path& file) { return hasExtension(file, ".mtl"); },
                          "if it is a material library, give it the extension .mtl"};
        std::set<fs::path> libraries;
        const std::vector<std::string> names = librariesOfObj(readFile(scene_));
        for (const std::string& name : names) {
            if (look(name, library, folder_)) libraries.insert(found[name]);
        }
        // A model is often renamed along with its library, while the name inside it stays.
        const std::string namesake = asUtf8(scene_.stem().string()) + ".mtl";
        if (!names.empty() && libraries.empty() && look(namesake, library, folder_))
            libraries.insert(found[names.front()] = found[namesake]);
        for (const fs::path& file : libraries) lookForImages(imagesOfMtl(readText(file)), file.parent_path());
    }

    void lookForImages(const std::vector<std::string>& names) { lookForImages(names, folder_); }

    std::map<std::string, std::string> found;

private:
    void lookForImages(const std::vector<std::string>& names, const fs::path& from) {
        for (const std::string& name : names) look(name, image_, from);
    }

    /// `from` is the folder of the file that holds the name. Returns whether it has added to `found`.
    bool look(const std::string& name, const Use& use, const fs::path& from) {
        if (name.starts_with("data:") || name.size() > PATH_MAX || !seen_.insert(name).second) return false;
        monitor_.progress("finding files", seen_.size(), 0);
        std::optional<fs::path> file = locate(name, from);
        if (!file && from != folder_) file = locate(name, folder_);
        if (!file && name.starts_with("http") && isRooted(name))
            monitor_.warn(fmt::format("{} was not fetched; download it to the scene's folder.", quote(name)));
        if (!file || !accepts(*file, use)) return false;
        found[name] = *file;
        return true;
    }

    std::optional<fs::path> locate(const std::string& name, const fs::path& from) const {
        std::error_code error;
        std::set<fs::path> tried;
        for (const fs::path& reading : readingsOf(name, textureFolders_)) {
            if (!tried.insert(reading).second) continue;
            std::optional<fs::path> file = walkIgnoringCase(from, reading);
            if (file && fs::is_regular_file(*file, error)) return file;
        }
        return std::nullopt;
    }

    bool accepts(const fs::path& file, const Use& use) {
        // A refusal stands, or a scene could guess at a file's length under many spellings.
        if (refused_.contains(file)) return false;
        try {
            readFile(file, 1);
            if (use.suits(file)) return true;
            monitor_.warn(fmt::format("{} was not uploaded: {}.", quote(file.string()), use.otherwise));
        } catch (const Error& unreadable) {
            monitor_.warn(unreadable.what());
        }
        refused_.insert(file);
        return false;
    }

    const Use image_{isImageFile, "it is not a PNG, JPEG, WebP, AVIF, DDS, KTX, BMP, TGA, GIF or PSD image"};
    fs::path scene_;
    fs::path folder_;
    std::vector<fs::path> textureFolders_;
    const Monitor& monitor_;
    std::set<std::string> seen_;
    std::set<fs::path> refused_;
};

}  // namespace

std::map<std::string, std::string> findSceneResources(const std::string& scenePath, const Monitor& monitor) {
    ResourceSearch search(scenePath, monitor);
    try {
        if (hasExtension(scenePath, ".obj")) {
            search.lookThroughObj();
        } else if (hasExtension(scenePath, ".ply")) {
            search.lookForImages(imagesOfPly(readFile(scenePath, kLongestPlyHeader)));
        } else if (hasExtension(scenePath, ".fbx")) {
            search.lookForImages(imagesOfFbx(readFile(scenePath)));
        } else if (hasExtension(scenePath, ".dae")) {
            search.lookForImages(imagesOfCollada(readFile(scenePath)));
        } else if (!hasExtension(scenePath, ".stl")) {
            search.lookThroughGltf();
        }
    } catch (const TextError&) {
        return {};  // it may be no text at all, which the server can tell
    }
    return search.found;
}

}  // namespace farframe::client
