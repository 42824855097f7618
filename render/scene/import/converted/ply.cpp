#include "render/scene/import/converted/ply.h"

#include "render/scene/import/budget.h"
#include "render/scene/import/converted/ply_file.h"
#include "render/scene/import/mips.h"
#include "render/scene/import/vertices.h"

namespace farframe::render::gltf {
namespace {

/// The current item of one element, and where its properties are.
class PlyItem {
public:
    PlyItem(PlyFile& file, const PlyElement& element)
        : file_(file), element_(element), values_(element.properties.size()), lists_(values_.size()) {
        for (const std::string prefix : {"", "diffuse_"}) {
            if (!color_) color_ = find<3>({prefix + "red", prefix + "green", prefix + "blue"});
        }
        if (!color_) color_ = find<3>({"r", "g", "b"});
        if (!color_) splat_ = find<3>({"f_dc_0", "f_dc_1", "f_dc_2"});
    }

    template <int N>
    std::optional<glm::vec<N, uint>> find(const std::array<std::string, N>& names) const {
        glm::vec<N, uint> places{};
        for (int i = 0; i < N; ++i) {
            places[i] =
                std::ranges::find(element_.properties, names[i], &PlyProperty::name) - element_.properties.begin();
            if (places[i] == values_.size()) return std::nullopt;
        }
        return places;
    }

    void readNext() { file_.readItem(element_, values_, lists_); }

    template <int N>
    glm::vec<N, double> at(const glm::vec<N, uint>& places) const {
        glm::vec<N, double> values{};
        for (int i = 0; i < N; ++i) values[i] = values_[places[i]];
        return values;
    }
    const std::vector<double>& list(glm::vec<1, uint> place) const { return lists_[place.x]; }

    bool isSplat() const { return splat_.has_value(); }
    bool hasColor() const { return color_ || splat_; }

    vec4 color() const {
        constexpr double kConstantHarmonic = 0.28209479;
        static const std::array<float, 256> kLinear = linearValues(TextureContent::color);
        dvec3 shown = splat_ ? 0.5 + kConstantHarmonic * at(*splat_) : at(*color_);
        const PlyType type = splat_ ? PlyType::float32 : element_.properties[color_->x].type;
        // Some writers put 0 to 255 in floats.
        const bool bytes =
            type < PlyType::float32 ? type != PlyType::uint16 : !splat_ && std::max({shown.r, shown.g, shown.b}) >= 2;
        shown *= bytes ? 1 : type == PlyType::uint16 ? 1 / 257.0 : 255;
        const auto linear = [](double code) {
            return code >= 0 ? kLinear[static_cast<size_t>(std::min(code + 0.5, 255.0))] : 0;
        };
        return {linear(shown.r), linear(shown.g), linear(shown.b), 1};
    }

private:
    PlyFile& file_;
    const PlyElement& element_;
    std::vector<double> values_;
    std::vector<std::vector<double>> lists_;
    std::optional<uvec3> color_, splat_;
};

class PlyReader {
public:
    PlyReader(Bytes file, ConvertedModel& model) : file_(model.name, file), model_(model) {
        surfaces_.resize(std::max<size_t>(file_.textureFiles.size(), 1));
        const auto vertices = std::ranges::find(file_.elements, "vertex", &PlyElement::name);
        if (vertices == file_.elements.end() || vertices->count == 0) file_.reject("it has no vertices");
        vertexCount_ = vertices->count;
    }

    void read() {
        for (const PlyElement& element : file_.elements) {
            PlyItem item(file_, element);
            if (element.name == "vertex" && vertices_.positions.empty()) {
                readVertices(item);
            } else if (element.name == "face" || element.name == "tristrips") {
                readFaces(item, element);
            } else {
                for (size_t i = 0; i < element.count && !element.properties.empty(); ++i) item.readNext();
            }
        }
        addMesh();
    }

private:
    /// The triangles that share a texture. Where faces bring UVs or colours, there is one for each index.
    struct Surface {
        std::vector<uint> indices;
        std::vector<vec2> uvs;
        std::vector<vec4> colors;
    };

    void readVertices(PlyItem& item) {
        const auto position = item.find<3>({"x", "y", "z"}), normal = item.find<3>({"nx", "ny", "nz"});
        if (!position) file_.reject("its vertices have no x, y and z");
        auto uv = item.find<2>({"s", "t"});
        for (const std::string prefix : {"", "texture_"}) uv = uv ? uv : item.find<2>({prefix + "u", prefix + "v"});
        if (item.isSplat()) model_.warnings.add("Gaussian splats are drawn as points.");

        // Once here, and once more as glTF's.
        const size_t vertexBytes = sizeof(vec3) * (normal ? 2 : 1) + (item.hasColor() ? sizeof(vec4) : 0);
        checkMemory("The scene's geometry", 2 * vertexBytes * vertexCount_, model_.options.memoryBudget);
        vertices_.positions.reserve(vertexCount_);
        if (normal) vertices_.normals.reserve(vertexCount_);
        if (item.hasColor()) vertices_.colors.reserve(vertexCount_);
        for (size_t i = 0; i < vertexCount_; ++i) {
            item.readNext();
            const dvec3 point = item.at(*position);
            // A survey's coordinates are too large for floats, so they are kept from near its first point.
            constexpr double kTile = 4096;
            if (!origin_ && glm::length(point) < kLargestNumber) origin_ = glm::trunc(point / kTile) * kTile;
            vertices_.positions.push_back(point - origin_.value_or(dvec3(0)));
            if (normal) vertices_.normals.push_back(item.at(*normal));
            if (uv) vertices_.uv0.push_back(item.at(*uv));
            if (item.hasColor()) vertices_.colors.push_back(item.color());
        }
    }

    void readFaces(PlyItem& item, const PlyElement& element) {
        auto corners = item.find<1>({"vertex_indices"});
        if (!corners) corners = item.find<1>({"vertex_index"});
        if (!corners && element.count > 0) file_.reject("its faces have no vertex_indices");
        const auto uvs = item.find<1>({"texcoord"}), texture = item.find<1>({"texnumber"});
        const bool strips = element.name == "tristrips";
        for (size_t face = 0; face < element.count; ++face) {
            item.readNext();
            const double number = texture ? item.at(*texture).x : 0;
            Surface& surface = surfaces_[number >= 0 && number < surfaces_.size() ? static_cast<size_t>(number) : 0];
            const std::vector<double>& indices = item.list(*corners);
            const auto addCorner = [&](size_t corner) {
                const bool exists = indices[corner] >= 0 && indices[corner] < vertexCount_;
                if (!exists)
                    file_.reject(fmt::format("face {} has vertex {} of {}", face, indices[corner], vertexCount_));
                surface.indices.push_back(static_cast<uint>(indices[corner]));
                if (item.hasColor()) surface.colors.push_back(item.color());
                if (uvs && 2 * corner + 1 < item.list(*uvs).size()) {
                    surface.uvs.resize(surface.indices.size(), vec2(0));
                    surface.uvs.back() = {item.list(*uvs)[2 * corner], item.list(*uvs)[2 * corner + 1]};
                }
            };
            for (size_t start = 0, last = 0; last < indices.size(); ++last) {
                if (strips && indices[last] == -1) start = last + 1;
                if (last < start + 2) continue;
                const size_t odd = strips ? (last - start) % 2 : 0;
                for (const size_t corner : {strips ? last - 2 + odd : 0, last - 1 - odd, last}) addCorner(corner);
            }
        }
    }

    Primitive primitiveOf(Surface& surface, Primitive primitive) const {
        if (surface.uvs.empty() && (surface.colors.empty() || !primitive.colors.empty())) {
            primitive.indices = std::move(surface.indices);
            return primitive;
        }
        const size_t count = surface.indices.size();
        selectVertices(primitive, surface.indices);
        if (!surface.uvs.empty()) (primitive.uv0 = std::move(surface.uvs)).resize(count, vec2(0));
        if (!surface.colors.empty() && primitive.colors.empty())
            (primitive.colors = std::move(surface.colors)).resize(count, vec4(1));
        for (uint corner = 0; corner < count; ++corner) primitive.indices.push_back(corner);
        primitive.indices = weldedIndices(primitive);
        return primitive;
    }

    void addPrimitive(Primitive primitive, size_t texture, ConvertedModel::Tree& mesh) {
        const bool textured = texture < file_.textureFiles.size() && !primitive.uv0.empty();
        const std::optional<size_t> image = textured ? model_.addImage(file_.textureFiles[texture]) : std::nullopt;
        // Beside a texture, vertex colours are a coarser copy of it.
        if (image) primitive.colors.clear();
        ConvertedModel::Tree material = ConvertedModel::plainMaterial(image || !primitive.colors.empty());
        if (image)
            material["pbrMetallicRoughness"]["baseColorTexture"]["index"] =
                model_.add("textures", {{"source", *image}});
        primitive.material = model_.add("materials", std::move(material));
        mesh["primitives"].push_back(model_.addPrimitive(std::move(primitive)));
    }

    void addMesh() {
        ConvertedModel::Tree mesh;
        if (std::ranges::all_of(surfaces_, [](const Surface& surface) { return surface.indices.empty(); })) {
            vertices_.topology = Topology::points;
            addPrimitive(std::exchange(vertices_, {}), 0, mesh);
        }
        for (size_t i = 0; i < surfaces_.size(); ++i) {
            if (surfaces_[i].indices.empty()) continue;
            addPrimitive(primitiveOf(surfaces_[i], surfaces_.size() == 1 ? std::exchange(vertices_, {}) : vertices_), i,
                         mesh);
        }
        const dvec3 origin = origin_.value_or(dvec3(0));
        model_.add("nodes", {{"name", model_.name},
                             {"mesh", model_.add("meshes", std::move(mesh))},
                             {"translation", {origin.x, origin.y, origin.z}}});
    }

    PlyFile file_;
    ConvertedModel& model_;
    size_t vertexCount_ = 0;
    Primitive vertices_;
    std::optional<dvec3> origin_;
    std::vector<Surface> surfaces_;
};

}  // namespace

void readPly(Bytes file, ConvertedModel& model) {
    PlyReader(file, model).read();
}

}  // namespace farframe::render::gltf
