#include "render/passes/geometry/decals/decals.h"

#include <algorithm>
#include <glm/ext/matrix_transform.hpp>

#include "render/graph/recorder.h"
#include "render/passes/geometry/decals/decal_boxes.h"
#include "render/passes/geometry/decals/shaders.h"

namespace farframe::render {
namespace {

const Setting<bool> kDecals{"decals", true, "Projects the scene's decals onto its surfaces."};

constexpr uint kBoxVertices = 36;
// Alpha holds the surface's metalness, so it cannot also carry the decal's through the blend. This takes the
// covered share of it away, and a second step adds the decal's.
constexpr Blend kOverAndLessMetal{true, VK_BLEND_FACTOR_SRC_ALPHA, VK_BLEND_FACTOR_ONE_MINUS_SRC_ALPHA,
                                  VK_BLEND_FACTOR_ZERO};

bool isInView(const Frame& frame, const dmat4& worldFromBox) {
    return std::ranges::all_of(frustumPlanes(frame.view.clipFromWorld), [&](const vec4& plane) {
        const dvec4 inBox = dvec4(plane) * worldFromBox;
        return std::abs(inBox.x) + std::abs(inBox.y) + std::abs(inBox.z) + inBox.w >= 0;
    });
}

}  // namespace

bool hasDecals(const Frame& frame) {
    return !frame.scene.decalNodes.empty() && frame.settings[kDecals];
}

std::vector<Decal> decalsInView(const Frame& frame) {
    const GpuScene& scene = *frame.scene.scene;
    std::vector<Decal> decals;
    std::vector<MaterialConstants> rows;
    for (const uint index : frame.scene.decalNodes) {
        if (!frame.pose.nodes().isVisible(index)) continue;
        const Node& node = scene.data().nodes[index];
        const Primitive& primitive = scene.data().meshes[*node.mesh].primitives[0];
        const dvec3 halfSize(primitive.bounds.size().x / 2, *node.decalDepth, primitive.bounds.size().z / 2);
        const dmat4 worldFromBox =
            glm::scale(glm::translate(frame.pose.worldFromNode(index), dvec3(primitive.bounds.center())), halfSize);
        const double determinant = glm::determinant(worldFromBox);
        if (!std::isnormal(determinant) || !isInView(frame, worldFromBox)) continue;

        const mat4 forward = glm::transpose(worldFromBox);
        const mat4 back = glm::transpose(glm::inverse(worldFromBox));
        const Material& material = frame.pose.nodes().material(primitive.material);
        const uint features = scene.materials().traits(primitive.material).features;
        decals.push_back({.params = {{forward[0], forward[1], forward[2]},
                                     {back[0], back[1], back[2]},
                                     static_cast<uint>(rows.size())},
                          .material = &material,
                          .features = features,
                          .materialSet = scene.materials().set(primitive.material),
                          .mirrored = determinant < 0});
        if ((features & kFeatureMaterialTable) != 0) rows.push_back(constantsOf(material, primitive.material));
    }
    const Buffer materials = frame.graph.upload(rows);
    for (Decal& decal : decals) decal.materials = materials;
    return decals;
}

void drawDecalBoxes(Pass& pass, std::vector<Decal> decals) {
    pass.read("Materials", decals.empty() ? std::nullopt : std::optional(decals[0].materials));
    pass.clampDepth().draw([decals = std::move(decals)](Recorder& recorder) {
        for (const Decal& decal : decals) {
            recorder.setState({.depthTest = DepthTest::fartherOrEqual,
                               .depthWrite = false,
                               .cull = Cull::front,
                               .mirrored = decal.mirrored,
                               .stencil = decal.stencil});
            recorder.setConstant("kFeatures", decal.features);
            recorder.setMaterial(decal.materialSet);
            recorder.push(decal.params);
            recorder.draw(kBoxVertices);
        }
    });
}

void drawDecals(const Frame& frame, const GBuffer& gbuffer, const Image& depth) {
    if (!hasDecals(frame)) return;
    Graph& graph = frame.graph;
    std::vector<Decal> decals = decalsInView(frame);
    const bool any = !decals.empty();

    // Packed normals do not blend, so the shader mixes them itself, from a copy.
    const Image under = frame.image(
        "decal_receivers", gbuffer.normal.desc.format,
        {"A copy of `gbuffer_normal` as it is stored, from before the decals.", {fractionField("packed", 4)}});
    graph.pass("decals")
        .about("Projects decals' materials onto the surfaces within their boxes.")
        .copy(gbuffer.normal, under);
    const auto decalPass = [&](const gpu::Shader& fragment) {
        Pass pass = graph.pass("decals", shaders::decal_vert, fragment);
        pass.when(any).use(frame.view).read("depth", depth).read("receivers", under).testDepth(gbuffer.depthStencil);
        return pass;
    };
    drawDecalBoxes(decalPass(shaders::decal)
                       .modify("outAlbedo", gbuffer.albedo, kOverAndLessMetal)
                       .modify("outNormal", gbuffer.normal)
                       .modify("outEmissive", gbuffer.emissive, kPremultipliedOver),
                   decals);

    std::erase_if(
        decals, [](const Decal& decal) { return decal.material->metallic == 0 || decal.material->specularGlossiness; });
    drawDecalBoxes(decalPass(shaders::decal_metal)
                       .when(!decals.empty())
                       .modify("outAlbedo", gbuffer.albedo, kAdd.only(VK_COLOR_COMPONENT_A_BIT)),
                   decals);
}

}  // namespace farframe::render
