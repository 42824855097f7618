#include "render/scene/import/container.h"

#include <algorithm>
#include <cstdint>

#include "render/base/error.h"
#include "render/base/text.h"
#include "render/scene/import/json.h"
#include "render/scene/import/text.h"

namespace farframe::render::gltf {
namespace {

using std::string_view_literals::operator""sv;

struct ForeignFormat {
    std::string_view magic;
    std::string_view suffix;
    std::string_view description;
    std::string_view remedy = "import it in Blender and export it as glTF 2.0";
};

constexpr std::string_view kFromCad = "open it in FreeCAD and export it as glTF";
constexpr std::string_view kUnpack = "unpack it and open the model inside";
constexpr std::string_view kAsEnvironment = "give it with --environment, and a model as the scene";
constexpr std::string_view kPickScene = "open the model that uses it";

// The first match wins: a .usdz file is also a zip archive.
constexpr ForeignFormat kForeignFormats[] = {
    {"PXR-USDC", ".usdc", "a USD file"},
    {"#usda", ".usda", "a USD file"},
    {"", ".usd", "a USD file"},
    {"", ".usdz", "a USD file"},
    {"BLENDER", ".blend", "a Blender file", "export it from Blender as glTF 2.0"},
    {"newmtl ", ".mtl", "a material library", kPickScene},
    {"Ogawa", ".abc", "an Alembic file"},
    {"", ".3ds", "a 3DS file"},
    {"ISO-10303", ".step", "a STEP file", kFromCad},
    {"", ".iges", "an IGES file", kFromCad},
    {"PK\x03\x04", ".zip", "a zip archive", kUnpack},
    {"\x1f\x8b", ".gz", "a gzip archive", kUnpack},
    {"7z\xbc\xaf", ".7z", "a 7-Zip archive", kUnpack},
    {"Rar!", ".rar", "a RAR archive", kUnpack},
    {"#?RADIANCE", ".hdr", "an environment map", kAsEnvironment},
    {"v/1\x01", ".exr", "an environment map", kAsEnvironment},
    {"\x89PNG", ".png", "an image", kPickScene},
    {"\xff\xd8\xff", ".jpg", "an image", kPickScene},
    {"", ".bin", "a buffer", kPickScene},
    {"<!DOCTYPE html", ".html", "a web page", "download the raw file that the page shows"},
    {"<!doctype html", "", "a web page", "download the raw file that the page shows"},
};

[[noreturn]] void refuseForeignFormat(const std::string& name, std::string_view text) {
    const std::string lowerName = lowerCase(name);
    for (const ForeignFormat& format : kForeignFormats) {
        if ((!format.magic.empty() && text.starts_with(format.magic)) ||
            (!format.suffix.empty() && lowerName.ends_with(format.suffix)))
            fail(ErrorKind::unsupported, "{} is {}, not a model that can be read; {}.", quote(name), format.description,
                 format.remedy);
    }
    fail(ErrorKind::unsupported,
         "{} is not a glTF, OBJ, STL, PLY, FBX or Collada file; export the scene as glTF 2.0 (.glb or .gltf).",
         quote(name));
}

/// Without a byte-order mark, and without the zeros that some exporters pad a chunk with.
std::string_view trimJson(std::string_view text) {
    if (text.starts_with("\xef\xbb\xbf")) text.remove_prefix(3);
    return text.substr(0, text.find_last_not_of('\0') + 1);
}

Container openGlb(const std::string& name, Bytes file, Warnings& warnings) {
    constexpr size_t kHeaderSize = 12, kChunkHeaderSize = 8;
    const auto need = [&](size_t size) {
        if (size > file.size())
            fail(ErrorKind::invalidArgument, "{} is cut short, at {} of {} bytes; copy or export it again.",
                 quote(name), file.size(), size);
    };
    need(kHeaderSize + kChunkHeaderSize);
    const auto version = load<uint32_t>(file, 4);
    if (version == 1) refuseGltf1();
    if (version != 2)
        fail(ErrorKind::unsupported, "{} is GLB version {}; export it as glTF 2.0.", quote(name), version);
    const size_t length = load<uint32_t>(file, 8);

    Container container;
    for (size_t offset = kHeaderSize; offset + kChunkHeaderSize <= std::min(length, file.size());) {
        const size_t size = load<uint32_t>(file, offset);
        const std::string_view type = asText(file.subspan(offset + 4, 4));
        offset += kChunkHeaderSize;
        need(offset + size);
        const Bytes chunk = file.subspan(offset, size);
        if (type == "JSON" && container.json.empty()) container.json = trimJson(asText(chunk));
        if (type == "BIN\0"sv && !container.binary) container.binary = chunk;
        offset += size;
    }
    if (length > file.size()) {
        if (!container.binary) need(length);
        warnings.add("The file's header gives a length of {} bytes, but its chunks end within {}.", length,
                     file.size());
    }
    if (container.json.empty()) fail(ErrorKind::invalidArgument, "{} has no JSON chunk; export it again.", quote(name));
    return container;
}

}  // namespace

Container openContainer(const std::string& name, Bytes file, std::string& storage, Warnings& warnings) {
    if (asText(file).starts_with("glTF")) {
        Container glb = openGlb(name, file, warnings);
        // No editor can save a GLB again, so names in the exporter's code page are not worth a refusal.
        if (std::ranges::any_of(glb.json, [](unsigned char byte) { return byte >= 0x80; })) {
            storage = validUtf8(std::string(glb.json));
            if (storage != glb.json) warnings.add("Some names are not UTF-8; their odd letters are replaced.");
            glb.json = storage;
        }
        return glb;
    }
    refuseGitLfsPointer(name, file);
    const std::string_view json = trimJson(plainTextOf(name, file, storage));
    const size_t start = json.find_first_not_of(" \t\r\n");
    if (start == std::string_view::npos)
        fail(ErrorKind::invalidArgument, "{} is empty; copy or export it again.", quote(name));
    // A leading comment is left to the JSON parser, whose error points at it.
    if (json[start] != '{' && json[start] != '/')
        refuseForeignFormat(name, storage.empty() ? json.substr(start) : asText(file));
    return {json};
}

bool isGitLfsPointer(Bytes file) {
    return asText(file).starts_with("version https://git-lfs");
}

void refuseGitLfsPointer(std::string_view name, Bytes file) {
    if (isGitLfsPointer(file))
        fail(ErrorKind::invalidArgument, "{} is a Git LFS pointer, not the file itself; fetch it with 'git lfs pull'.",
             quote(name));
}

void refuseGltf1() {
    fail(ErrorKind::unsupported, "The scene is glTF 1.0; convert it to 2.0 with 'gltf-pipeline -i OLD -o NEW.glb'.");
}

}  // namespace farframe::render::gltf
