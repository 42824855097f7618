#include "render/passes/shading/sky/sky.h"

#include "render/passes/geometry/depth/depth.h"
#include "render/passes/shading/background.h"
#include "render/passes/shading/sky/shaders.h"

namespace farframe::render {
namespace {

const Setting<float> kEnvironmentBlur{
    "environment.blur", 0, {0, 1}, "Blurs the sky as a background, as a surface this rough would. Its light stays."};

}  // namespace

SkyInView::SkyInView(const Frame& frame, const Sunlight& sunlight, const EnvironmentLight& environment,
                     const GroundShadow& ground)
    : sky(Sky(frame, sunlight, skySource(frame)).seenBy(frame.view)),
      blurred(environment.specular),
      blur(frame.settings[kEnvironmentBlur]),
      ground(ground) {}

void SkyInView::bind(Pass& pass) const {
    pass.use(sky).use(ground).constant("kSkyIsBlurred", blur > 0).read("blurredSky", blurred, kTrilinear).push(blur);
}

void drawSky(const Frame& frame, const SkyInView& sky, const Image& depthStencil, const Image& hdr) {
    frame.graph.pass("sky", shaders::sky)
        .about("Shows the environment where nothing else is.")
        .when(background(frame) == Background::sky)
        .use(frame.view)
        .use(sky)
        .testDepth(depthStencil)
        .state(kWhereNothingIs)
        .modify("hdr", hdr)
        .dispatch();
}

}  // namespace farframe::render
