#include "render/scene/import/primitive_reader.h"

#include <algorithm>
#include <numeric>

#include "render/scene/import/draco.h"
#include "render/scene/import/tangents.h"

namespace farframe::render::gltf {
namespace {

enum class Mode : uint { points, lines, lineLoop, lineStrip, triangles, triangleStrip, triangleFan };

Mode modeOf(const Json& primitive) {
    const uint code = primitive["mode"].whole(static_cast<uint>(Mode::triangles));
    if (code > static_cast<uint>(Mode::triangleFan)) primitive["mode"].reject("cannot be {}", code);
    return static_cast<Mode>(code);
}

/// A plain list of points, lines or triangles, without any incomplete last one.
std::vector<uint> unroll(Mode mode, std::vector<uint> in) {
    if (mode == Mode::points || mode == Mode::lines || mode == Mode::triangles) {
        in.resize(in.size() - in.size() % (mode == Mode::triangles ? 3 : mode == Mode::lines ? 2 : 1));
        return in;
    }
    std::vector<uint> out;
    if (mode == Mode::lineLoop || mode == Mode::lineStrip) {
        if (mode == Mode::lineLoop && in.size() > 1) in.push_back(in.front());
        for (size_t i = 0; i + 1 < in.size(); ++i) out.insert(out.end(), {in[i], in[i + 1]});
        return out;
    }
    for (size_t i = 0; i + 2 < in.size(); ++i) {
        const uvec3 corners = mode == Mode::triangleFan ? uvec3(in[i + 1], in[i + 2], in[0])
                                                        : uvec3(in[i], in[i + 1 + i % 2], in[i + 2 - i % 2]);
        const bool joinsStrips = corners.x == corners.y || corners.y == corners.z || corners.z == corners.x;
        if (!joinsStrips) out.insert(out.end(), {corners.x, corners.y, corners.z});
    }
    return out;
}

/// Returns the vertices that `indices` use, in order, and renumbers `indices` to match.
std::vector<uint> compactVertices(std::vector<uint>& indices, size_t vertexCount) {
    std::vector<uint> used;
    if (vertexCount > 8 * indices.size()) {  // a table over all the vertices would cost more than sorting
        used = indices;
        std::ranges::sort(used);
        used.erase(std::unique(used.begin(), used.end()), used.end());
        for (uint& index : indices) index = std::ranges::lower_bound(used, index) - used.begin();
        return used;
    }
    std::vector<uint> renumbered(vertexCount, 0);
    for (const uint index : indices) renumbered[index] = 1;
    for (uint vertex = 0; vertex < vertexCount; ++vertex) {
        if (renumbered[vertex] == 0) continue;
        renumbered[vertex] = used.size();
        used.push_back(vertex);
    }
    for (uint& index : indices) index = renumbered[index];
    return used;
}

void normalizeJointWeights(std::vector<Array<JointWeights>>& sets) {
    for (size_t vertex = 0; !sets.empty() && vertex < sets[0].size(); ++vertex) {
        float sum = 0;
        for (const auto& set : sets) sum += glm::dot(set[vertex].weights, vec4(1));
        if (sum < std::numeric_limits<float>::min()) sum = sets[0][vertex].weights.x = 1;
        for (auto& set : sets) {
            set[vertex].weights /= sum;
            // Exporters leave any number in a joint that has no weight.
            set[vertex].joints *= uvec4(glm::greaterThan(set[vertex].weights, vec4(0)));
        }
    }
}

class PrimitiveReader {
public:
    PrimitiveReader(Document& document, const Json& json) : document_(document), json_(json) {
        if (const Json compression = json.extension("KHR_draco_mesh_compression"))
            draco_.emplace(document, json, compression);
    }

    Primitive read() {
        Primitive primitive;
        const Accessor* positions = attribute("POSITION");
        if (positions == nullptr) return primitive;
        vertexCount_ = draco_ ? draco_->vertexCount() : positions->count;
        const Mode mode = draco_ ? Mode::triangles : modeOf(json_);
        primitive.topology = mode >= Mode::triangles ? Topology::triangles
                             : mode >= Mode::lines   ? Topology::lines
                                                     : Topology::points;
        primitive.indices = unroll(mode, readIndices());
        if (primitive.indices.empty()) return primitive;
        usedVertices_ = compactVertices(primitive.indices.vector(), vertexCount_);

        primitive.positions = values<3>(positions, Unsound::reject);
        for (const vec3& position : primitive.positions) primitive.bounds.add(position);
        primitive.normals = values<3>(attribute("NORMAL"));
        if (!primitive.normals.empty()) primitive.tangents = values<4>(attribute("TANGENT"));
        primitive.uv0 = values<2>(attribute("TEXCOORD_0"));
        primitive.uv1 = values<2>(attribute("TEXCOORD_1"));
        primitive.colors = readColors();
        primitive.jointSets = readJointSets();
        for (const Json& target : json_["targets"].items())
            primitive.morphTargets.push_back(readMorphTarget(target, primitive));
        normalizeTangentFrames(primitive);
        return primitive;
    }

private:
    enum class Unsound { reject, replace };

    const Accessor* optionalAccessor(const Json& index) { return index ? &document_.accessor(index) : nullptr; }

    const Accessor* attribute(const std::string& semantic) {
        const Accessor* compressed = draco_ ? draco_->attribute(semantic) : nullptr;
        return compressed != nullptr ? compressed : optionalAccessor(json_["attributes"][semantic]);
    }

    std::vector<uint> readIndices() {
        if (draco_) return draco_->indices();
        const Accessor* accessor = optionalAccessor(json_["indices"]);
        document_.reserve(accessor != nullptr ? accessor->count : vertexCount_, sizeof(uint));
        if (accessor != nullptr) return accessor->readIndices(vertexCount_);
        std::vector<uint> indices(vertexCount_);
        std::iota(indices.begin(), indices.end(), 0U);
        return indices;
    }

    /// The used vertices' values. Where `Stored` is less than `N`, ones fill the rest.
    template <int N, int Stored = N>
    std::vector<glm::vec<N, float>> values(const Accessor* accessor, Unsound unsound = Unsound::replace) {
        if (accessor == nullptr) return {};
        accessor->expectComponents(Stored);
        if (accessor->count < vertexCount_)
            accessor->json.reject("has {} values for {} vertices", accessor->count, vertexCount_);
        document_.reserve(usedVertices_.size(), N * sizeof(float));
        std::vector<glm::vec<N, float>> result(usedVertices_.size(), glm::vec<N, float>(1));
        if (!accessor->gather(usedVertices_, reinterpret_cast<float*>(result.data()), N)) {
            if (unsound == Unsound::reject) accessor->rejectUnsoundValue();
            document_.warnings.add("{} holds values that are not finite; they were replaced.", accessor->json.path());
        }
        return result;
    }

    std::vector<vec4> readColors() {
        const Accessor* accessor = attribute("COLOR_0");
        auto colors = accessor != nullptr && accessor->components == 3 ? values<4, 3>(accessor) : values<4>(accessor);
        for (vec4& color : colors) color = glm::clamp(color, 0.0F, 1.0F);
        return colors;
    }

    std::vector<Array<JointWeights>> readJointSets() {
        std::vector<Array<JointWeights>> sets;
        while (const Accessor* accessor = attribute(fmt::format("JOINTS_{}", sets.size()))) {
            kJointSets.check(sets.size() + 1);
            const std::vector<vec4> joints = values<4>(accessor);
            const std::vector<vec4> weights = values<4>(attribute(fmt::format("WEIGHTS_{}", sets.size())));
            if (weights.empty()) json_.reject("has JOINTS_{0} without WEIGHTS_{0}", sets.size());
            Array<JointWeights>& set = sets.emplace_back(joints.size());
            for (size_t i = 0; i < set.size(); ++i)
                set[i] = {uvec4(glm::clamp(joints[i], 0.0F, float(kNodes.most))), glm::max(weights[i], 0.0F)};
        }
        normalizeJointWeights(sets);
        return sets;
    }

    MorphTarget readMorphTarget(const Json& json, const Primitive& base) {
        MorphTarget target{.positions = values<3>(optionalAccessor(json["POSITION"]))};
        if (!base.normals.empty()) target.normals = values<3>(optionalAccessor(json["NORMAL"]));
        if (!base.tangents.empty()) target.tangents = values<3>(optionalAccessor(json["TANGENT"]));
        if (json["TEXCOORD_0"] || json["TEXCOORD_1"] || json["COLOR_0"])
            document_.warnings.add("Morph targets that change UVs or colours change only the shape here.");
        return target;
    }

    Document& document_;
    const Json& json_;
    std::optional<DracoPrimitive> draco_;
    size_t vertexCount_ = 0;
    std::vector<uint> usedVertices_;
};

}  // namespace

Primitive readGeometry(Document& document, const Json& primitive) {
    return PrimitiveReader(document, primitive).read();
}

}  // namespace farframe::render::gltf
