#include "render/passes/transparency/front/front.h"

#include <cmath>

#include "render/passes/geometry/gbuffer/identify.h"
#include "render/passes/geometry/instances/shaders.h"
#include "render/passes/transparency/front/params.h"
#include "render/passes/transparency/front/shaders.h"
#include "render/passes/transparency/sorted_draws.h"

namespace farframe::render {
namespace {

/// What eight bits would round to zero counts as fully transparent.
constexpr float kFaintestAlpha = 0.5F / 255;
constexpr uint kFrontFeatures = kFeatureAlphaTest | kFeatureVertexColor | kFeatureUvTransform | kFeatureMaterialTable |
                                kFeatureFlatShading | 1U << static_cast<uint>(TextureSlot::baseColor) |
                                1U << static_cast<uint>(TextureSlot::normal);

/// The nearest of the transparent surfaces, whatever hides them. All unset in a scene that has none.
struct TransparentSurfaces {
    std::optional<Image> deviceDepth, normals, instances;
};

Image drawOpaqueNormals(const Frame& frame, const SceneBuffers& scene, const OpaqueSurfaces& opaque) {
    const Image normals = frame.image({}, Format::rgb10a2, {});
    drawScene(frame.graph.pass("front_surfaces", shaders::scene_vert, shaders::front_opaque)
                  .use(frame.view)
                  .read("instanceIds", opaque.instances)
                  .clear("outNormal", normals)
                  .testDepth(opaque.depthStencil)
                  .state({.depthTest = DepthTest::equal}),
              scene, opaque.draws, {.features = kFrontFeatures});
    return normals;
}

TransparentSurfaces drawTransparentSurfaces(const Frame& frame, const SceneBuffers& scene, const Ripples& ripples) {
    if (transparentBatches(frame.scene).empty()) return {};
    const Image deviceDepth = frame.image({}, Format::d32f, {});
    const Image normals = frame.image({}, Format::rgba32f, {});
    const Image instances = frame.image({}, Format::r32u, {});
    const auto prepare = [&pose = frame.pose.nodes(), ripples](Recorder& recorder, const SortedDraw& draw,
                                                               RasterState& /*state*/) {
        const Material& material = pose.material(draw.batch->material);
        recorder.setConstant("kFeatures", draw.batch->features & kFrontFeatures);
        recorder.push(FrontDraw{material.alphaMode == AlphaMode::blend ? kFaintestAlpha : material.alphaCutoff,
                                (draw.batch->flags & kInstanceOpaque) != 0 ? kOpaqueAlpha : INFINITY,
                                ripples.placeOf(draw.instance)});
    };
    sortAndDraw(frame.graph.pass("front_surfaces", shaders::scene_vert, shaders::front_transparent)
                    .use(frame.view)
                    .use(ripples)
                    .clear("outNormal", normals)
                    .clear("outInstance", instances)
                    .clearDepth(deviceDepth),
                frame, scene, prepare);
    return {deviceDepth, normals, instances};
}

}  // namespace

void frontSurfaces(const Frame& frame, const SceneBuffers& scene, const Ripples& ripples,
                   const OpaqueSurfaces& opaque) {
    const Image opaqueNormals = opaque.normals ? *opaque.normals : drawOpaqueNormals(frame, scene, opaque);
    const TransparentSurfaces transparent = drawTransparentSurfaces(frame, scene, ripples);

    const auto namesakeOf = [&](const std::string& name, Format format, Field field) {
        return frame.image("front_" + name, format,
                           {"As `" + name + "`, for the nearest visible surface, glass and blended ones included.",
                            {std::move(field)}});
    };
    const Image instances = frame.image({}, Format::r32u, {});
    frame.graph.pass("front_surfaces", shaders::front_nearest)
        .about("Finds each pixel's nearest surface of any kind. It runs only while that is watched or dumped.")
        .use(frame.view)
        .constant("kHasTransparent", transparent.instances.has_value())
        .read("Instances", scene.instances)
        .read("opaqueDepth", opaque.depth)
        .read("opaqueNormals", opaqueNormals)
        .read("opaqueInstances", opaque.instances)
        .read("transparentDeviceDepth", transparent.deviceDepth)
        .read("transparentNormals", transparent.normals)
        .read("transparentInstances", transparent.instances)
        .write("depth", namesakeOf("depth", Format::r32f, realField("depth", 1, "scene units")))
        .write("normal",
               namesakeOf("normal", Format::rgba32f, {.name = "normal", .components = 3, .look = Look::direction}))
        .write("objectId", namesakeOf("object_id", Format::r32u, identifierField("node")))
        .write("materialId", namesakeOf("material_id", Format::r32u, identifierField("material")))
        .write("instanceId", instances)
        .dispatch();
    label(frame, instances, "front_label",
          "As `label`, for the nearest visible surface, glass and blended ones included.");
}

}  // namespace farframe::render
