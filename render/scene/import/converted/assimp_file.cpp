#include "render/scene/import/converted/assimp_file.h"

#include <assimp/MemoryIOWrapper.h>
#include <assimp/config.h>
#include <assimp/postprocess.h>

#include <assimp/Importer.hpp>
#include <deque>
#include <sstream>

#include "render/base/text.h"
#include "render/scene/import/budget.h"
#include "render/scene/import/converted/assimp_scene.h"
#include "render/scene/import/text.h"

namespace farframe::render::gltf {
namespace {

struct AssimpFormat {
    std::string_view name;
    const char* path;  // whose extension leaves Assimp no choice of importer
};

AssimpFormat describe(ModelFormat format) {
    if (format == ModelFormat::obj) return {"OBJ", "model.obj"};
    if (format == ModelFormat::stl) return {"STL", "model.stl"};
    return format == ModelFormat::fbx ? AssimpFormat{"FBX", "model.fbx"} : AssimpFormat{"Collada", "model.dae"};
}

std::string ownLibraryName(const ConvertedModel& model) {
    return model.name.substr(0, model.name.rfind('.')) + ".mtl";
}

/// To Assimp, every name but the model's is a material library that exists, so that it guesses at no others.
class ModelFiles : public Assimp::IOSystem {
public:
    ModelFiles(ModelFormat format, std::string_view content, ConvertedModel& model)
        : format_(format), content_(content), model_(model) {}

    bool Exists(const char* path) const override { return isModel(path) || format_ == ModelFormat::obj; }
    char getOsSeparator() const override { return '/'; }
    void Close(Assimp::IOStream* stream) override { delete stream; }

    Assimp::IOStream* Open(const char* path, const char* /*mode*/) override {
        if (!Exists(path)) return nullptr;
        const std::string_view content = isModel(path) ? content_ : libraries_.emplace_back(readLibraries(path));
        return new Assimp::MemoryIOStream(reinterpret_cast<const uint8_t*>(content.data()), content.size());
    }

private:
    bool isModel(std::string_view path) const { return path == describe(format_).path; }

    /// The rest of an mtllib line is one name with spaces, or several names.
    std::string readLibraries(const std::string& names) {
        std::string text = "# Assimp refuses a file that is shorter than this.\n";
        const auto append = [&](const std::string& name) {
            const std::optional<Array<std::byte>> file = model_.findFile(name);
            std::string storage;
            if (file) text.append(plainTextOf(name, file->span(), storage)) += '\n';
            return file.has_value();
        };
        if (append(names)) return text;
        bool found = false;
        std::istringstream words(names);
        for (std::string name; words >> name;) found |= append(name);
        if (!found && !append(ownLibraryName(model_)))
            model_.warnings.add("The materials in {} are left out, as it is missing; put that file beside the scene.",
                                quote(names));
        return text;
    }

    ModelFormat format_;
    std::string_view content_;
    ConvertedModel& model_;
    std::deque<std::string> libraries_;
};

/// Assimp 5.2 cannot read a colour that begins with a space.
std::string withoutBlanksAfterTags(std::string_view xml) {
    std::string kept;
    kept.reserve(xml.size());
    for (const char letter : xml) {
        if (!kept.ends_with('>') || (letter != ' ' && letter != '\t' && letter != '\n')) kept += letter;
    }
    return kept;
}

/// The file as Assimp can take it.
std::string_view tidied(ModelFormat format, Bytes file, const ConvertedModel& model, std::string& storage) {
    const std::string_view raw = asText(file);
    if (format == ModelFormat::fbx && raw.starts_with("Kaydara")) return raw;
    // Text in place of the count would stand for gigabytes. Some writers pad the end.
    if (format == ModelFormat::stl && binaryStlBytes(file) <= file.size()) return raw.substr(0, binaryStlBytes(file));
    if (format == ModelFormat::stl && file.size() >= 84 && raw.find("vertex") == std::string_view::npos &&
        raw.find(std::string_view("v\0e\0r\0t", 7)) == std::string_view::npos)
        fail(ErrorKind::invalidArgument, "{} is cut short, at {} of {} bytes; copy or export it again.",
             quote(model.name), file.size(), binaryStlBytes(file));

    const std::string_view text = plainTextOf(model.name, file, storage);
    if (format == ModelFormat::obj && text.find("mtllib") == std::string_view::npos &&
        model.findFile(ownLibraryName(model)))
        return storage = fmt::format("mtllib {}\n{}", ownLibraryName(model), text);
    if (format == ModelFormat::collada) return storage = withoutBlanksAfterTags(text);
    return text;
}

}  // namespace

uint64_t binaryStlBytes(Bytes file) {
    constexpr uint64_t kCount = 80, kHeaderBytes = 84, kTriangleBytes = 50;
    return file.size() < kHeaderBytes ? UINT64_MAX : kHeaderBytes + kTriangleBytes * load<uint32_t>(file, kCount);
}

void readWithAssimp(ModelFormat format, Bytes file, ConvertedModel& model) {
    // These formats have no counts up front. Assimp takes at least this much for each of their bytes.
    constexpr uint64_t kLeastSwelling = 2;
    checkMemory(quote(model.name), kLeastSwelling * file.size(), model.options.memoryBudget);
    std::string storage;
    const std::string_view content = tidied(format, file, model, storage);

    Assimp::Importer importer;
    importer.SetIOHandler(new ModelFiles(format, content, model));
    importer.SetPropertyBool(AI_CONFIG_IMPORT_NO_SKELETON_MESHES, true);
    // Assimp needs its extra nodes for a mesh's pivot, but animates skeletons wrongly through them.
    const bool skinned = format == ModelFormat::fbx && content.find("TransformLink") != std::string_view::npos;
    importer.SetPropertyBool(AI_CONFIG_IMPORT_FBX_PRESERVE_PIVOTS, !skinned);
    const aiScene* scene = importer.ReadFile(describe(format).path, aiProcess_Triangulate);
    if (scene == nullptr || scene->mRootNode == nullptr) {
        const std::string_view problem = importer.GetErrorString();
        if (problem.find("bad_alloc") != std::string_view::npos) throw std::bad_alloc();
        fail(ErrorKind::invalidArgument, "{} cannot be read as {} ({}); export it again, as glTF if you can.",
             quote(model.name), describe(format).name, quote(problem));
    }
    if (format == ModelFormat::obj && scene->mNumMeshes == 0)
        fail(ErrorKind::invalidArgument, "{} holds no OBJ geometry; copy or export it again.", quote(model.name));
    convertAssimpScene(*scene, format, model);
}

}  // namespace farframe::render::gltf
