#include <fmt/format.h>

#include <complex>
#include <numbers>

#include "tests/render/support/scene_builder.h"

namespace farframe::render::test {
namespace {

constexpr double kHalfTurn = std::numbers::pi;
constexpr uvec2 kMiddleOfSheet{8, 8};
const dvec3 kAboveSheet = glm::normalize(dvec3(0, 1, 1e-4));
const dvec3 kAslantOfSheet = glm::normalize(dvec3(0, 1, 1));

/// A floor, whose tangent is +X and whose bitangent is -Z, seen without perspective and in the dark.
FrameRequest sheetOf(SceneBuilder builder, const Material& material, dvec3 toEye) {
    builder.floor(2, material);
    FrameRequest request = viewOf(builder.upload(), toEye * 4.0, dvec3(0),
                                  {{"sun.intensity", "0"}, {"environment.intensity", "0"}}, {17, 17});
    request.camera.lens = Orthographic{1};
    return request;
}

FrameRequest underSun(FrameRequest request, dvec3 toSun) {
    request.settings.set("sun.intensity", "3");
    request.settings.set("sun.direction", fmt::format("{},{},{}", toSun.x, toSun.y, toSun.z));
    return request;
}

FrameRequest underSky(FrameRequest request, const std::function<vec3(vec3)>& radiance) {
    Environment map{"sky", {64, 32}};
    for (uint y = 0; y < 32; ++y) {
        for (uint x = 0; x < 64; ++x) {
            const double around = ((x + 0.5) / 32 - 1) * kHalfTurn, down = (y + 0.5) / 32 * kHalfTurn;
            map.radiance.push_back(
                radiance({std::cos(around) * std::sin(down), std::cos(down), std::sin(around) * std::sin(down)}));
        }
    }
    request.environment = render::upload(device(), map);
    request.settings.set("environment.intensity", "1");
    return request;
}

vec3 whiteSky(vec3 /*direction*/) {
    return vec3(1);
}

dvec3 seenOnSheet(const FrameRequest& request, const std::string& buffer = "hdr") {
    return shoot(request, {buffer})[buffer].rgb(kMiddleOfSheet);
}

void expectColor(dvec3 actual, dvec3 expected, double share = 0.03, double slack = 1e-3) {
    for (int channel = 0; channel < 3; ++channel)
        EXPECT_NEAR(actual[channel], expected[channel], share * expected[channel] + slack) << "channel " << channel;
}

/// The same surface, shaded by the pass `glass` and not from the G-buffer.
Material allButOpaque(Material material) {
    material.alphaMode = AlphaMode::blend;
    material.baseColor.a = 0.985F;
    return material;
}

/// A black dielectric that reflects a quarter of the light head-on.
Material brushed(float strength, float rotation) {
    return {.baseColor = {0, 0, 0, 1},
            .metallic = 0,
            .roughness = 0.4F,
            .ior = 3,
            .anisotropy = strength,
            .anisotropyRotation = rotation};
}

/// From the slopes' distribution and Smith's lambda (Heitz 2014), which is not the form that the shader has.
double brushedRadiance(double strength, double rotation, dvec3 toSun) {
    const dvec3 along(std::cos(rotation), 0, -std::sin(rotation)), across = glm::cross(dvec3(0, 1, 0), along);
    const dvec2 alpha(glm::mix(0.16, 1.0, strength * strength), 0.16);
    const auto slope = [&](dvec3 v) { return dvec2(glm::dot(v, along), glm::dot(v, across)) / v.y; };
    const auto lambda = [&](dvec3 v) { return (std::hypot(1, glm::length(slope(v) * alpha)) - 1) / 2; };
    const dvec3 half = glm::normalize(toSun + kAslantOfSheet);
    const double distribution = 1 / (kHalfTurn * alpha.x * alpha.y * std::pow(half.y, 4) *
                                     std::pow(std::hypot(1, glm::length(slope(half) / alpha)), 4));
    const double fresnel = glm::mix(0.25, 1.0, std::pow(1 - glm::dot(half, toSun), 5));
    return 3 * fresnel * distribution / (1 + lambda(toSun) + lambda(kAslantOfSheet)) / (4 * kAslantOfSheet.y);
}

TEST(Anisotropy, StretchesTheHighlightAlongItsTurnedDirection) {
    const dvec3 toSun = glm::normalize(dvec3(0.6, 1, -0.5));
    for (const auto& [strength, rotation] : {std::pair(0.7F, 0.0F), {0.7F, 0.6F}, {0.7F, -0.6F}, {1.0F, 1.57F}}) {
        expectColor(seenOnSheet(underSun(sheetOf({}, brushed(strength, rotation), kAslantOfSheet), toSun)),
                    dvec3(brushedRadiance(strength, rotation, toSun)));
    }
    SceneBuilder builder;
    Material mapped = brushed(1, 0.3F);
    mapped.texture(TextureSlot::anisotropy) = builder.texture({1, 1}, {{204, 26, 153, 255}});
    const dvec3 expected(brushedRadiance(0.6, 0.3 + std::atan2(26 - 127.5, 204 - 127.5), toSun));
    expectColor(seenOnSheet(underSun(sheetOf(builder, mapped, kAslantOfSheet), toSun)), expected);
    expectColor(seenOnSheet(underSun(sheetOf(builder, allButOpaque(mapped), kAslantOfSheet), toSun)), expected * 0.985);
}

TEST(Anisotropy, DrawsReflectionsOutOnlyAlongItsDirection) {
    const auto reflectedDirection = [](float rotation) {
        const Material steel{.roughness = 0, .anisotropy = 1, .anisotropyRotation = rotation};
        return seenOnSheet(underSky(sheetOf({}, steel, kAslantOfSheet), [](vec3 d) { return d * 0.5F + 0.5F; }));
    };
    expectColor(reflectedDirection(0), kAslantOfSheet * dvec3(1, 1, -1) * 0.5 + 0.5, 0, 0.03);
    expectColor(reflectedDirection(kHalfTurn / 2), kAslantOfSheet * 0.5 + 0.5, 0, 0.03);
}

/// The CIE 1931 observer as Wyman et al. 2013 fit it, in linear sRGB.
dvec3 colorOfWavelength(double nanometres) {
    const auto bell = [&](double peak, double left, double right) {
        return std::exp(-std::pow((nanometres - peak) / (nanometres < peak ? left : right), 2) / 2);
    };
    const dvec3 xyz(1.056 * bell(599.8, 37.9, 31) + 0.362 * bell(442, 16, 26.7) - 0.065 * bell(501.1, 20.4, 26.2),
                    0.821 * bell(568.8, 46.9, 40.5) + 0.286 * bell(530.9, 16.3, 31.1),
                    1.217 * bell(437, 11.8, 36) + 0.681 * bell(459, 26, 13.8));
    return xyz * dmat3(3.2405, -1.5371, -0.4985, -0.9693, 1.876, 0.0416, 0.0556, -0.204, 1.0572);
}

/// Airy's whole sum, one wavelength at a time.
dvec3 filmReflectance(double baseIor, double filmIor, double thickness, double cosine) {
    const double inFilm = std::sqrt(1 - (1 - cosine * cosine) / (filmIor * filmIor));
    const auto amplitude = [](double from, double to, double cos) {
        return std::copysign(std::sqrt(glm::mix(std::pow((from - to) / (from + to), 2), 1.0, std::pow(1 - cos, 5))),
                             from - to);
    };
    const double top = amplitude(1, filmIor, cosine), bottom = amplitude(filmIor, baseIor, inFilm);
    dvec3 sum(0), white(0);
    for (int nanometres = 380; nanometres <= 780; nanometres += 2) {
        const std::complex<double> echo =
            bottom * std::polar(1.0, 4 * kHalfTurn * filmIor * thickness * inFilm / nanometres);
        sum += colorOfWavelength(nanometres) * std::norm((top + echo) / (1.0 + top * echo));
        white += colorOfWavelength(nanometres);
    }
    return glm::max(sum / white, 0.0);
}

Material filmed(float filmIor, float thickness) {
    return {.baseColor = {0, 0, 0, 1},
            .metallic = 0,
            .roughness = 0,
            .iridescence = 1,
            .iridescenceIor = filmIor,
            .iridescenceThicknessMaximum = thickness};
}

TEST(Iridescence, ReflectsWhatTheSpectrumAddsUpTo) {
    for (const dvec3& toEye : {kAboveSheet, kAslantOfSheet}) {
        for (const float thickness : {0.0F, 130.0F, 270.0F, 400.0F}) {
            SCOPED_TRACE(thickness);
            expectColor(seenOnSheet(underSky(sheetOf({}, filmed(2, thickness), toEye), whiteSky)),
                        filmReflectance(1.5, 2, thickness, toEye.y), 0.04, 0.012);
        }
    }
    // A metal is taken for the dielectric that reflects as much. This one is denser than its film.
    Material metal = filmed(1.5, 300);
    metal.metallic = 1;
    metal.baseColor = {0.25, 0.25, 0.25, 1};
    expectColor(seenOnSheet(underSky(sheetOf({}, metal, kAboveSheet), whiteSky)), filmReflectance(3, 1.5, 300, 1), 0.04,
                0.012);
}

TEST(Iridescence, TakesItsTexturesAndColoursHighlights) {
    SceneBuilder builder;
    Material material = filmed(2, 600);
    material.roughness = 0.5;
    material.texture(TextureSlot::iridescence) = builder.texture({1, 1}, {{153, 0, 0, 0}});
    material.texture(TextureSlot::iridescenceThickness) = builder.texture({1, 1}, {{0, 51, 0, 0}});
    // With eye and sun overhead, GGX is 1 / (4 pi alpha^2).
    const double lobe = 3 / (4 * kHalfTurn * 0.0625);
    expectColor(seenOnSheet(underSun(sheetOf(builder, material, kAboveSheet), kAboveSheet)) / lobe,
                glm::mix(dvec3(0.04), filmReflectance(1.5, 2, 200, 1), 0.6), 0.04, 0.008);
}

Material paper(float share) {
    Material material = lambert({0.2, 0.4, 0.8});
    material.doubleSided = true;
    material.diffuseTransmission = share;
    material.diffuseTransmissionColor = {0.9, 0.6, 0.3};
    return material;
}

TEST(DiffuseTransmission, SharesTheLightBetweenTheTwoSides) {
    const dvec3 front(0.2, 0.4, 0.8), back(0.9, 0.6, 0.3), toSun(0.6, 0.8, 0);
    const double lambertian = 3 * 0.8 / kHalfTurn;
    const FrameRequest sheet = sheetOf({}, paper(0.25), kAslantOfSheet);
    expectColor(seenOnSheet(underSun(sheet, toSun)), 0.75 * front * lambertian);
    expectColor(seenOnSheet(underSun(sheet, -toSun)), 0.25 * back * lambertian);
    expectColor(seenOnSheet(underSun(sheetOf({}, allButOpaque(paper(0.25)), kAslantOfSheet), -toSun)),
                0.985 * 0.25 * back * lambertian);

    SceneBuilder builder;
    Material mapped = paper(1);
    mapped.texture(TextureSlot::diffuseTransmission) = builder.texture({1, 1}, {{0, 0, 0, 102}});
    mapped.texture(TextureSlot::diffuseTransmissionColor) = builder.texture({1, 1}, {{255, 188, 255, 0}}, true);
    // The floor is scaled by 2, so the way through it is one attenuation distance.
    mapped.thickness = 0.1;
    mapped.attenuationDistance = 0.2;
    mapped.attenuationColor = {0.5, 1, 1};
    expectColor(seenOnSheet(underSun(sheetOf(builder, mapped, kAslantOfSheet), -toSun)),
                0.4 * back * dvec3(0.5, 0.5, 1) * lambertian);
}

TEST(DiffuseTransmission, ShowsLampsBehindAndTheShadowsThatTheyCast) {
    SceneBuilder builder;
    builder.scene.nodes[builder.light({.type = LightType::point, .intensity = 2}, {0, -1, 0})].castsShadows = true;
    expectColor(seenOnSheet(sheetOf(builder, paper(1), kAslantOfSheet)), dvec3(0.9, 0.6, 0.3) * 2.0 / kHalfTurn);
    builder.box({0, -0.5, 0}, dvec3(0.1));
    expectColor(seenOnSheet(sheetOf(builder, paper(1), kAslantOfSheet)), dvec3(0));
}

TEST(DiffuseTransmission, LooksLikeItsColourLitFromTheFrontInEveryPipeline) {
    for (const std::string pipeline : {"clustered", "classic", "forward"}) {
        SCOPED_TRACE(pipeline);
        const auto displayed = [&](const Material& material, float side) {
            FrameRequest request =
                underSky(sheetOf({}, material, kAslantOfSheet), [&](vec3 d) { return vec3(d.y * side > 0 ? 0.5 : 0); });
            // Only the ambient light of `classic` knows materials this well.
            if (pipeline != "classic") request = underSun(request, dvec3(0.6, 0.8 * side, 0));
            request.pipeline = pipeline;
            request.settings.set("exposure", "0");
            return seenOnSheet(request, "final");
        };
        // Of one colour, so that both bounce the same light into the probes.
        Material backlit = paper(1);
        backlit.baseColor = vec4(backlit.diffuseTransmissionColor, 1);
        expectColor(displayed(backlit, -1), displayed(lambert(backlit.baseColor), 1), 0.04);
    }
}

TEST(Lobes, AllAtOnceComeThroughTheGBuffer) {
    Material everything = paper(0.4);
    everything.roughness = 0.5;
    everything.specular = everything.clearcoat = everything.anisotropy = everything.iridescence = 0.7;
    everything.clearcoatRoughness = everything.sheenRoughness = 0.6;
    everything.sheenColor = {0.5, 0.1, 0.3};
    const auto seen = [](const Material& material) {
        return seenOnSheet(underSun(sheetOf({}, material, kAslantOfSheet), glm::normalize(dvec3(0.5, 1, -0.8))));
    };
    expectColor(seen(everything) * 0.985, seen(allButOpaque(everything)));
}

}  // namespace
}  // namespace farframe::render::test
