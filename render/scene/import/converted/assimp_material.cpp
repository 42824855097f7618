#include "render/scene/import/combined_image.h"
#include "render/scene/import/converted/assimp_scene.h"

namespace farframe::render::gltf {
namespace {

class MaterialConverter {
public:
    using Tree = ConvertedModel::Tree;

    MaterialConverter(const aiScene& scene, const aiMaterial& material, ConvertedModel& model)
        : scene_(scene), material_(material), model_(model) {}

    Tree convert(bool colored, ModelFormat format) {
        const std::string name = material_.GetName().C_Str();
        if (name == AI_DEFAULT_MATERIAL_NAME || format == ModelFormat::stl)
            return ConvertedModel::plainMaterial(colored);
        json_["name"] = name;
        // Few of these files keep to one winding. Collada says which do, and SketchUp gives it each face twice.
        int twoSided = 0;
        material_.Get(AI_MATKEY_TWOSIDED, twoSided);
        json_["doubleSided"] = format != ModelFormat::collada || twoSided != 0;
        convertBaseColor(colored && format == ModelFormat::obj);
        convertRoughnessAndMetalness();
        convertEmission();
        if (const auto bump = map({aiTextureType_NORMAL_CAMERA, aiTextureType_NORMALS, aiTextureType_HEIGHT}))
            json_["normalTexture"] = textureInfo(*bump, combined({{ImageRole::bump, bump}}));
        if (const auto occlusion = map({aiTextureType_AMBIENT_OCCLUSION}))
            json_["occlusionTexture"] = textureInfo(*occlusion, occlusion->image);
        return std::move(json_);
    }

private:
    struct Map {
        aiTextureType type;
        size_t image;
    };

    template <typename T>
    std::optional<T> get(const char* key, uint type, uint index) const {
        T value{};
        return material_.Get(key, type, index, value) == aiReturn_SUCCESS ? std::optional(value) : std::nullopt;
    }

    /// The first of these that the material has, and whose file is there.
    std::optional<Map> map(std::initializer_list<aiTextureType> types) {
        for (const aiTextureType type : types) {
            aiString path;
            if (material_.GetTexture(type, 0, &path) != aiReturn_SUCCESS || path.length == 0) continue;
            const aiTexture* embedded = scene_.GetEmbeddedTexture(path.C_Str());
            // A height of 0 marks an image file, whose length is the width.
            const bool held = embedded != nullptr && embedded->mHeight == 0;
            const Bytes content =
                held ? Bytes(reinterpret_cast<const std::byte*>(embedded->pcData), embedded->mWidth) : Bytes();
            if (const std::optional<size_t> image = model_.addImage(path.C_Str(), content)) return Map{type, *image};
        }
        return std::nullopt;
    }

    size_t combined(std::initializer_list<std::pair<ImageRole, std::optional<Map>>> parts) {
        Tree roles;
        for (const auto& [role, part] : parts) {
            if (part) roles[kImageRoleNames[static_cast<size_t>(role)]] = part->image;
        }
        return model_.addCombinedImage(roles);
    }

    /// Lays `image` out as `map` is.
    Tree textureInfo(const Map& map, size_t image) {
        constexpr int kRepeat = 10497, kClamp = 33071, kMirror = 33648;
        const auto wrap = [](std::optional<int> mode) {
            return mode == aiTextureMapMode_Clamp ? kClamp : mode == aiTextureMapMode_Mirror ? kMirror : kRepeat;
        };
        const size_t sampler =
            model_.add("samplers", {{"wrapS", wrap(get<int>(AI_MATKEY_MAPPINGMODE_U(map.type, 0)))},
                                    {"wrapT", wrap(get<int>(AI_MATKEY_MAPPINGMODE_V(map.type, 0)))}});
        Tree info = {{"index", model_.add("textures", {{"source", image}, {"sampler", sampler}})},
                     {"texCoord", get<int>(AI_MATKEY_UVWSRC(map.type, 0)) == 1 ? 1 : 0}};
        if (const auto uv = get<aiUVTransform>(AI_MATKEY_UVTRANSFORM(map.type, 0))) {
            // Their v points up.
            info["extensions"]["KHR_texture_transform"] = {
                {"scale", {uv->mScaling.x, uv->mScaling.y}},
                {"offset", {uv->mTranslation.x, 1 - uv->mScaling.y - uv->mTranslation.y}}};
        }
        return info;
    }

    /// A map takes the colour's place, as in the programs that write these files.
    void convertBaseColor(bool replacedByVertexColors) {
        const auto diffuse = map({aiTextureType_BASE_COLOR, aiTextureType_DIFFUSE}),
                   opacityMap = map({aiTextureType_OPACITY});
        aiColor3D color = get<aiColor3D>(AI_MATKEY_BASE_COLOR)
                              .value_or(get<aiColor3D>(AI_MATKEY_COLOR_DIFFUSE).value_or(aiColor3D(0.6F)));
        if (diffuse || replacedByVertexColors) color = aiColor3D(1);
        float opacity = get<float>(AI_MATKEY_OPACITY).value_or(1);
        if (opacity <= 0) {
            // Exporters disagree on which way round this goes, and nobody exports what cannot be seen.
            if (!opacityMap) model_.warnings.add("Materials that are wholly transparent are drawn opaque.");
            opacity = 1;
        }
        Tree& pbr = json_["pbrMetallicRoughness"];
        pbr["baseColorFactor"] = {color.r, color.g, color.b, opacity};
        if (opacity < 1 || opacityMap) json_["alphaMode"] = "BLEND";
        if (opacityMap && (!diffuse || diffuse->image != opacityMap->image)) {
            pbr["baseColorTexture"] =
                textureInfo(diffuse.value_or(*opacityMap),
                            combined({{ImageRole::color, diffuse}, {ImageRole::opacity, opacityMap}}));
        } else if (diffuse) {
            pbr["baseColorTexture"] = textureInfo(*diffuse, diffuse->image);
        }
    }

    /// Of a Phong material: the GGX lobe as wide as Blinn's (Walter et al. 2007).
    float roughnessOfHighlight() const {
        const float exponent = get<float>(AI_MATKEY_SHININESS).value_or(0);
        if (exponent <= 0 || get<aiColor3D>(AI_MATKEY_COLOR_SPECULAR).value_or(aiColor3D(0)).IsBlack()) return 1;
        return std::pow(2 / (exponent + 2), 0.25F);
    }

    void convertRoughnessAndMetalness() {
        const auto roughness = map({aiTextureType_DIFFUSE_ROUGHNESS}), metalness = map({aiTextureType_METALNESS});
        Tree& pbr = json_["pbrMetallicRoughness"];
        pbr["roughnessFactor"] =
            roughness ? 1 : get<float>(AI_MATKEY_ROUGHNESS_FACTOR).value_or(roughnessOfHighlight());
        pbr["metallicFactor"] = metalness ? 1 : get<float>(AI_MATKEY_METALLIC_FACTOR).value_or(0);
        if (roughness || metalness)
            pbr["metallicRoughnessTexture"] =
                textureInfo(roughness ? *roughness : *metalness,
                            combined({{ImageRole::roughness, roughness}, {ImageRole::metalness, metalness}}));
    }

    void convertEmission() {
        const auto emission = map({aiTextureType_EMISSION_COLOR, aiTextureType_EMISSIVE});
        const aiColor3D color =
            emission ? aiColor3D(1) : get<aiColor3D>(AI_MATKEY_COLOR_EMISSIVE).value_or(aiColor3D(0));
        json_["emissiveFactor"] = {color.r, color.g, color.b};
        if (emission) json_["emissiveTexture"] = textureInfo(*emission, emission->image);
    }

    const aiScene& scene_;
    const aiMaterial& material_;
    ConvertedModel& model_;
    Tree json_;
};

}  // namespace

ConvertedModel::Tree convertAssimpMaterial(const aiScene& scene, const aiMaterial& material, bool colored,
                                           ModelFormat format, ConvertedModel& model) {
    return MaterialConverter(scene, material, model).convert(colored, format);
}

}  // namespace farframe::render::gltf
