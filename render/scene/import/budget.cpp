#include "render/scene/import/budget.h"

#include <set>

#include "render/scene/import/draco.h"
#include "render/scene/import/meshopt.h"

namespace farframe::render::gltf {
namespace {

/// In doubles, which no count from a file can make wrap around.
struct GeometryEstimate {
    double deviceBytes = 0;
    double memoryBytes = 0;
};

class GeometryEstimator {
public:
    explicit GeometryEstimator(const Document& document) : document_(document), accessors_(document["accessors"]) {}

    GeometryEstimate estimate() {
        for (const Json& mesh : document_["meshes"].items()) {
            for (const Json& primitive : mesh["primitives"].items()) addPrimitive(primitive);
        }
        for (const Json& node : document_["nodes"].items()) addPlacements(node);
        for (const Json& view : document_["bufferViews"].items()) {
            if (const Json compression = meshoptExtension(view))
                total_.memoryBytes += 1.0 * compression["count"].whole() * compression["byteStride"].whole();
        }
        for (const Json& clip : document_["animations"].items()) {
            constexpr double kKeyframeBytes = 8;
            for (const Json& sampler : clip["samplers"].items())
                total_.memoryBytes += kKeyframeBytes * countOf(sampler["output"]);
        }
        total_.memoryBytes += largestDracoBytes_;
        return total_;
    }

private:
    /// A bad index is reported where it is used.
    double countOf(const Json& index) const {
        return index.isNumber() && index.number() >= 0 && index.number() < accessors_.size()
                   ? accessors_.at(static_cast<size_t>(index.number()))["count"].whole(0)
                   : 0;
    }

    void addPlacements(const Json& node) {
        const std::optional<uint> mesh = node["mesh"].optionalIndexInto(document_["meshes"]);
        if (!mesh) return;
        double copies = 1;
        for (const auto& [semantic, index] : node.extension("EXT_mesh_gpu_instancing")["attributes"].members())
            copies = countOf(index);
        constexpr double kInstanceBytes = 148;
        total_.deviceBytes += kInstanceBytes * copies * document_["meshes"].at(*mesh)["primitives"].size();
    }

    void addPrimitive(const Json& primitive) {
        const Json attributes = primitive["attributes"];
        const double stored = countOf(attributes["POSITION"]);
        if (stored == 0) return;
        const double indices = primitive["indices"] ? countOf(primitive["indices"]) : stored;
        // Primitives that share vertices each keep only their own, of which a closed mesh has one for six indices.
        const bool shares = !positionAccessors_.insert(attributes["POSITION"].number()).second && primitive["indices"];
        const double vertices = std::min(stored, shares ? indices / 6 : indices);

        const auto has = [&](std::string_view semantic) { return attributes[semantic] ? 1.0 : 0.0; };
        double jointSets = 0, targetAttributes = 0;
        while (attributes[fmt::format("JOINTS_{}", jointSets)]) ++jointSets;
        for (const Json& target : primitive["targets"].items()) targetAttributes += target.members().size();
        const double uvSets = has("TEXCOORD_0") + has("TEXCOORD_1"), targets = primitive["targets"].size();
        const double vertexBytes = sizeof(vec3) * (1 + has("NORMAL") + targetAttributes) + sizeof(vec2) * uvSets +
                                   sizeof(vec4) * (has("TANGENT") + has("COLOR_0")) + sizeof(JointWeights) * jointSets;
        // As render/scene/gpu/geometry.cpp packs them.
        const double deviceVertexBytes = 12 + 8 * (has("NORMAL") + has("TANGENT") + has("COLOR_0")) +
                                         (uvSets > 0 ? 16 : 0) + (jointSets + targets > 0 ? 52 : 0) + 32 * jointSets +
                                         36 * targets;
        constexpr double kWithLevelsOfDetail = 1.5;
        total_.deviceBytes += vertices * deviceVertexBytes + indices * kWithLevelsOfDetail * sizeof(uint16_t);
        total_.memoryBytes += vertices * vertexBytes + indices * kWithLevelsOfDetail * sizeof(uint);
        if (primitive.extension("KHR_draco_mesh_compression"))
            largestDracoBytes_ = std::max(largestDracoBytes_, kDracoWorkingBytes * (indices / 3 + vertices));
    }

    const Document& document_;
    Json accessors_;
    GeometryEstimate total_;
    double largestDracoBytes_ = 0;
    std::set<double> positionAccessors_;
};

uint64_t wholeBytes(double bytes) {
    return static_cast<uint64_t>(std::min(bytes, kLargestNumber));
}

}  // namespace

std::string bytesInWords(uint64_t bytes) {
    constexpr double kKiB = 1 << 10, kMiB = 1 << 20, kGiB = 1 << 30;
    if (bytes >= kGiB) return fmt::format("{:.1f} GiB", bytes / kGiB);
    return bytes >= kMiB ? fmt::format("{:.0f} MiB", bytes / kMiB) : fmt::format("{:.0f} KiB", bytes / kKiB);
}

void checkMemory(std::string_view what, uint64_t bytes, uint64_t budget) {
    if (budget != 0 && bytes > budget)
        fail(ErrorKind::outOfMemory, "{} needs about {} of memory to import, and {} are free for it; make it smaller.",
             what, bytesInWords(bytes), bytesInWords(budget));
}

ImportOptions budgetGeometry(const Document& document, const ImportOptions& options) {
    if (options.deviceBudget == 0 && options.memoryBudget == 0) return options;
    const GeometryEstimate estimate = GeometryEstimator(document).estimate();
    const uint64_t deviceBytes = wholeBytes(estimate.deviceBytes), memoryBytes = wholeBytes(estimate.memoryBytes);
    if (options.deviceBudget != 0 && deviceBytes > options.deviceBudget)
        fail(ErrorKind::limitExceeded, "The scene's geometry needs about {} of device memory, and there are {}; {}.",
             bytesInWords(deviceBytes), bytesInWords(options.deviceBudget), kSimplify);
    checkMemory("The scene's geometry", memoryBytes, options.memoryBudget);

    // Where geometry has taken all, textures still get a little.
    const auto left = [](uint64_t budget, uint64_t taken) {
        return std::max(budget - std::min(budget, taken), budget / 32);
    };
    const uint64_t forFrames = options.deviceBudget / 4;
    ImportOptions forTextures = options;
    forTextures.deviceBudget = left(options.deviceBudget, deviceBytes + forFrames);
    forTextures.memoryBudget = left(options.memoryBudget, memoryBytes);
    return forTextures;
}

}  // namespace farframe::render::gltf
