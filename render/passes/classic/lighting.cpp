#include "render/passes/classic/lighting.h"

#include <algorithm>

#include "render/passes/classic/shaders.h"
#include "render/passes/classic/stencil_classes.h"
#include "render/passes/geometry/depth/depth.h"
#include "render/passes/geometry/instances/shaders.h"

namespace farframe::render::classic {
namespace {

BatchChoice madeOf(const SceneLayout& scene, std::vector<SurfaceKind> kinds) {
    return [&scene, kinds = std::move(kinds)](const Batch& batch) {
        return std::ranges::count(kinds, surfaceOf(scene, batch)) != 0;
    };
}

/// Adds to the surfaces that pass `stencil`.
void addOverScreen(Pass& pass, const GBuffer& gbuffer, const Stencil& stencil, const Image& hdr) {
    pass.use(gbuffer)
        .testDepth(gbuffer.prepass.depthStencil)
        .state({.depthTest = kWhereSurfaceIs.depthTest, .stencil = stencil})
        .modify("hdr", hdr, kPremultipliedOver)
        .dispatch();
}

/// One class holds hair, skin and leather, so it is their own geometry that tells them apart.
void shadeBodies(Pass& pass, const SceneBuffers& scene, const GBuffer& gbuffer, const BatchChoice& chosen,
                 const Image& hdr) {
    drawAgain(pass.use(gbuffer).modify("hdr", hdr), scene, gbuffer.prepass, chosen, kOnlyBodies);
}

}  // namespace

Image ambient(const Frame& frame, const GBuffer& gbuffer) {
    const Image hdr = frame.image("hdr", Format::rgba16f,
                                  {"Linear radiance, before exposure and post-processing.", {radianceField()}});
    frame.graph.pass("ambient", shaders::classic_ambient)
        .about("Unpacks the G-buffer's ambient and emitted light, for the lights to add to.")
        .use(gbuffer)
        .write("hdr", hdr)
        .dispatch();
    return hdr;
}

void sunLight(const Frame& frame, const GBuffer& gbuffer, const DirectLight& direct, const Image& hdr) {
    addOverScreen(frame.graph.pass("sun_light", shaders::classic_sun)
                      .about("Adds the directional lights through the white buffer, with Lambert and Blinn-Phong.")
                      .use(frame.view)
                      .use(direct),
                  gbuffer, kAllButBodies, hdr);
}

void hair(const Frame& frame, const SceneBuffers& scene, const GBuffer& gbuffer, const DirectLight& direct,
          const Image& hdr) {
    const BatchChoice chosen = madeOf(frame.scene, {SurfaceKind::hair});
    if (!hasOpaque(frame.scene, chosen)) return;
    shadeBodies(frame.graph.pass("hair", shaders::scene_vert, shaders::classic_hair)
                    .about("Lights hair, with two highlights that run across its strands.")
                    .use(frame.view)
                    .use(direct),
                scene, gbuffer, chosen, hdr);
}

void skin(const Frame& frame, const SceneBuffers& scene, const GBuffer& gbuffer, const DirectLight& direct,
          const Image& hdr) {
    const BatchChoice chosen = madeOf(frame.scene, {SurfaceKind::skin, SurfaceKind::leather});
    if (!hasOpaque(frame.scene, chosen)) return;
    shadeBodies(frame.graph.pass("skin", shaders::scene_vert, shaders::classic_skin)
                    .about("Lights skin and leather, with light that wraps around, their own gloss and a rim.")
                    .use(frame.view)
                    .use(direct),
                scene, gbuffer, chosen, hdr);
}

void wax(const Frame& frame, const GBuffer& gbuffer, DirectLight direct, const Image& hdr) {
    if (!hasOpaque(frame.scene, madeOf(frame.scene, {SurfaceKind::wax}))) return;
    // The far side of a candle lies in the candle's own shadow.
    direct.lights.shadowTaps = 0;
    addOverScreen(frame.graph.pass("wax", shaders::classic_wax)
                      .about("Adds the light that shines through wax.")
                      .use(frame.view)
                      .use(direct),
                  gbuffer, kCandlesAndWet, hdr);
}

}  // namespace farframe::render::classic
