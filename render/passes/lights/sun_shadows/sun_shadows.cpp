#include "render/passes/lights/sun_shadows/sun_shadows.h"

#include <fmt/core.h>

#include <glm/ext/matrix_transform.hpp>

#include "render/passes/lights/sun_shadows/cascades.h"
#include "render/passes/lights/sun_shadows/kept_sun_map.h"
#include "render/passes/lights/sun_shadows/shaders.h"
#include "render/passes/lights/sun_shadows/shadow_resolve.h"
#include "render/passes/lights/sun_shadows/shadow_views.h"

namespace farframe::render {
namespace {

const Setting<bool> kCellCulling{"shadows.cell_culling", true,
                                 "Resolves sun shadows only in the parts of the view that a caster can reach."};
const Setting<std::optional<bool>> kCacheCascades{
    "shadows.cache", kAuto,
    "Keeps a map for each cascade and draws it again only when it must, in place of one map that all reuse in every "
    "frame. Auto is on below high quality."};
const Setting<bool> kNearCascadeFirst{"shadows.near_first", false,
                                      "Resolves cascades from near to far. Only the steps differ, not the result."};

/// How much wider than needed a cascade is made. A kept one should outlast many frames of a moving camera.
constexpr double kCascadeMargin = 1.05;
constexpr double kKeptCascadeMargin = 1.25;
/// Of the scene's radius: finer texels would show the rounding of positions.
constexpr double kFinestCascadeTexel = 1e-6;
/// A filter's corner is its width away in steps along the axes, but has almost no weight.
constexpr float kSlopeBiasPerFilterTexel = 0.85F;
/// What a surface rebuilt from depth may be off by, in pixels; its level of detail is most of that.
constexpr double kReceiverBiasPixels = 1;
constexpr double kCascadeDepthStep = 1.0 / 65535;

/// One layer's part in one cascade.
struct FittedCascade {
    Cascade cascade;
    CascadeFit fit;
    ShadowCellGrid cells;
};

/// Declares the passes of one directional light.
class LightShadower {
public:
    LightShadower(const Frame& frame, const SceneBuffers& scene, const ShadowReceivers& receivers, const Image& white,
                  vec3 toLight, int channel)
        : frame_(frame),
          scene_(scene),
          receivers_(receivers),
          white_(white),
          toLight_(toLight),
          channel_(channel),
          caches_(frame.settings[kCacheCascades].value_or(frame.quality != Quality::high)),
          errorTexels_(frame.byQuality(1.0F, 0.5F, frame.exact ? 0.0F : 0.25F)),
          lightFromWorld_(lightFromWorld(toLight)),
          casters_(gatherCasters(frame, scene, toLight, caches_)),
          cascades_(splitCascades(frame, casters_)) {
        const dvec3 sceneSize = casters_.receivers.transformed(lightFromWorld_).size();
        if (caches_) mergeFarCascades(frame, std::max(sceneSize.x, sceneSize.y), cascades_);
    }

    std::vector<CascadeSummary> declare() const {
        const Graph::Scope light(frame_.graph, channel_ == 0 ? "sun" : fmt::format("sun{}", channel_));
        std::vector<CascadeSummary> summaries(cascades_.size());
        for (size_t step = 0; step < cascades_.size(); ++step) {
            const size_t index = frame_.settings[kNearCascadeFirst] ? step : cascades_.size() - 1 - step;
            const Graph::Scope cascade(frame_.graph, fmt::format("cascade{}", index));
            CascadeSummary& summary = summaries[index] = {cascades_[index].depths};
            for (const CasterLayer& layer : casters_.layers) {
                const FittedCascade fitted = declareLayer(layer, cascades_[index]);
                if (fitted.cells.drawnCells() == 0) continue;
                if (summary.texelSize == 0) summary.texelSize = fitted.fit.texelSize;
                for (uint cell = 0; cell < kShadowCells; ++cell) summary.cells[cell].add(fitted.cells.cells()[cell]);
            }
        }
        return summaries;
    }

private:
    FittedCascade declareLayer(const CasterLayer& layer, Cascade cascade) const {
        std::optional<Graph::Scope> named;
        if (!layer.name.empty()) {
            named.emplace(frame_.graph, layer.name);
            // These casters are few, and a smaller map fits around them.
            cascade.resolution = std::max(cascade.resolution / 2, 64U);
        }
        const FittedCascade fitted = fit(layer, cascade);
        for (uint tile = 0; tile < cascade.tiles * cascade.tiles; ++tile) {
            std::optional<Graph::Scope> tiled;
            if (cascade.tiles > 1) tiled.emplace(frame_.graph, fmt::format("tile{}", tile));
            declareTile(layer, fitted, {tile % cascade.tiles, tile / cascade.tiles});
        }
        return fitted;
    }

    /// What the cascade has to hold, if the layer can shadow anything there.
    std::optional<FitRequest> demandOn(const CasterLayer& layer, const Cascade& cascade) const {
        if (cascade.depths.empty()) return std::nullopt;
        const ViewSetup& view = frame_.view.setup;
        const WorldBounds seen = ViewSlice(view, cascade.depths).cut(casters_.receivers);
        const WorldBounds visible =
            intersection(ViewSlice(view, cascade.depths, lightFromWorld_).bounds(), seen.transformed(lightFromWorld_));
        if (visible.empty()) return std::nullopt;

        // A map around few casters need not be much finer than one around all that is visible.
        const double smallestTexel = std::max(glm::length(dvec2(visible.size())) / (4 * cascade.texelsAcross()),
                                              kFinestCascadeTexel * frame_.scene.bounds.radius());
        const WorldBounds casters = layer.bounds().transformed(lightFromWorld_);
        const double widestTexel = 2 * glm::length(dvec2(casters.size())) / cascade.texelsAcross() + 2 * smallestTexel;
        const WorldBounds limits = grown(casters, dvec3(kCascadeBorder * widestTexel));

        // Receivers beyond the casters share the depth of the map's far side.
        WorldBounds shadowed = limits;
        shadowed.min.z = std::min(limits.min.z, visible.min.z);
        WorldBounds needed = intersection(visible, shadowed);
        if (needed.empty()) return std::nullopt;
        needed.min.z = std::max(needed.min.z, limits.min.z);
        needed.max.z = std::max(needed.max.z, limits.min.z);
        return FitRequest{needed, limits, cascade.texelsAcross(), smallestTexel,
                          isKept(cascade) ? kKeptCascadeMargin : kCascadeMargin};
    }

    FittedCascade fit(const CasterLayer& layer, const Cascade& cascade) const {
        struct LastFit {
            vec3 toLight{0};
            uint texelsAcross = 0;
            CascadeFit fit;
        };
        auto& last = frame_.graph.state<LastFit>("fit");
        if (frame_.index == 0) last = {};
        const bool continues = last.toLight == toLight_ && last.texelsAcross == cascade.texelsAcross();
        FittedCascade fitted{cascade, continues ? last.fit : CascadeFit{{dvec3(0), dvec3(1)}, 1},
                             ShadowCellGrid(frame_.view.extent())};
        const std::optional<FitRequest> request = demandOn(layer, cascade);
        if (!request) return fitted;
        fitted.fit = fitCascade(*request, continues ? std::optional(last.fit) : std::nullopt);
        last = {toLight_, cascade.texelsAcross(), fitted.fit};

        if (frame_.settings[kCellCulling]) {
            addShadowVolumes(fitted.cells, ViewSlice(frame_.view.setup, cascade.depths), layer, toLight_,
                             cascade.filterWidth * fitted.fit.texelSize);
        } else {
            fitted.cells.add({{0, 0, cascade.depths.near}, dvec3(frame_.view.size, cascade.depths.far)});
        }
        return fitted;
    }

    /// Tiles are there to save memory, so they are never kept.
    bool isKept(const Cascade& cascade) const { return caches_ && cascade.tiles == 1; }

    void declareTile(const CasterLayer& layer, const FittedCascade& fitted, uvec2 tile) const {
        const auto& [cascade, fit, allCells] = fitted;
        const dvec2 begin(tile * cascade.texelsPerTile());
        const dvec2 end((tile + 1U) * cascade.texelsPerTile());
        // Rows run down from the top.
        const WorldBounds own{
            {fit.box.min.x + begin.x * fit.texelSize, fit.box.max.y - end.y * fit.texelSize, fit.box.min.z},
            {fit.box.min.x + end.x * fit.texelSize, fit.box.max.y - begin.y * fit.texelSize, fit.box.max.z}};
        const SunMap map{.toLight = toLight_,
                         .box = grown(own, dvec3(1, 1, 0) * (kCascadeBorder * fit.texelSize)),
                         .resolution = cascade.resolution,
                         .slopeBias = kSlopeBiasPerFilterTexel * static_cast<float>(std::max(cascade.filterWidth, 2U)) +
                                      errorTexels_,
                         .errorTexels = errorTexels_,
                         .ground = casters_.ground};
        const ShadowCellGrid cells = cascade.tiles > 1 ? cellsUnder(map.box, fitted) : allCells;

        ShadowResolveParams params{.mapFromPixel = mapFromPixel(fit),
                                   .channel = vec4(0),
                                   .begin = vec3(begin, cascade.depths.near),
                                   .end = vec3(end, cascade.depths.far),
                                   .border = kCascadeBorder,
                                   .inverseMapSize = 1.0F / static_cast<float>(cascade.resolution)};
        params.channel[channel_] = 1;
        const Image image = drawMap(layer, map, isKept(cascade), cells.drawnCells() > 0);
        resolveShadowMap(frame_, receivers_,
                         {image, params, cascade.filterWidth, cells, cascades_[0].depths.near, layer.receiverMask,
                          layer.receiverType},
                         white_);
    }

    /// The part of the cascade's cells that lies in line with `box`, as seen from the light.
    ShadowCellGrid cellsUnder(WorldBounds box, const FittedCascade& fitted) const {
        if (fitted.cells.drawnCells() == 0) return fitted.cells;
        const ViewSlice slice(frame_.view.setup, fitted.cascade.depths, lightFromWorld_);
        box.min.z = slice.bounds().min.z;
        box.max.z = slice.bounds().max.z;
        return fitted.cells.within(slice.project(box));
    }

    Image drawMap(const CasterLayer& layer, const SunMap& map, bool kept, bool resolved) const {
        if (kept) {
            const auto [image, drawn] = keepSunMap(frame_, scene_, {map, layer.filter, layer.moved, resolved});
            if (drawn) reportDraws(frame_, "shadow_casters", *drawn);
            return image;
        }
        // The graph gives all such images of one size the same memory, and drops the draw if no resolve reads it.
        const Image image = frame_.graph.image("map", map.desc(), sunMapMeaning());
        const DrawList drawn = drawSunMap(frame_, scene_, map, image,
                                          {.about = "Draws the casters from the light.", .filter = layer.filter});
        if (resolved) reportDraws(frame_, "shadow_casters", drawn);
        return image;
    }

    /// See ShadowResolveParams. The biases toward the light are linear in depth, so they are part of it.
    mat4 mapFromPixel(const CascadeFit& fit) const {
        const View& view = frame_.view;
        const dvec4 ray(view.rayFromPixel);
        const int scaledBy = view.orthographic > 0 ? 3 : 2;
        dmat4 viewFromPixel = glm::scale(dmat4(1), {ray.x, ray.y, -1});
        viewFromPixel[scaledBy] += dvec4(ray.z, ray.w, 0, 0);

        dmat4 lightFromPixel = lightFromWorld_ * glm::inverse(view.setup.viewFromWorld) * viewFromPixel;
        lightFromPixel[scaledBy].z += kReceiverBiasPixels * std::abs(ray.y);
        lightFromPixel[3].z += (0.5 + errorTexels_) * fit.texelSize + kCascadeDepthStep * fit.box.size().z;
        return glm::scale(dmat4(1), 1.0 / dvec3(fit.texelSize, -fit.texelSize, fit.box.size().z)) *
               glm::translate(dmat4(1), -fit.box.corner(2)) * lightFromPixel;
    }

    const Frame& frame_;
    const SceneBuffers& scene_;
    const ShadowReceivers& receivers_;
    Image white_;
    vec3 toLight_;
    int channel_;
    bool caches_;
    float errorTexels_;
    dmat4 lightFromWorld_;
    SunCasters casters_;
    std::vector<Cascade> cascades_;
};

Image clearWhiteBuffer(const Frame& frame, const Sunlight& sunlight) {
    vec4 start(1);
    for (int channel = 0; channel < std::ssize(sunlight.lights); ++channel) {
        if (sunlight.shutOut && sunlight.lights[channel].castsShadows != 0) start[channel] = 0;
    }
    Field sun = fractionField("sun");
    sun.alias = "sun_shadow";
    sun.description = "1 where the sun reaches, 0 in shadow.";
    const Image white =
        frame.image("white_buffer", Format::rgba8,
                    {"One channel for each directional light: 1 where it reaches.", {sun, fractionField("others", 3)}});
    frame.graph.pass("white_buffer")
        .about("Starts with every pixel lit. Each resolve keeps the darker of its own result and what is there.")
        .fill(white, start);
    return white;
}

void sealSeams(const Frame& frame, const Image& depth, vec3 toSun, const Image& white) {
    frame.graph.pass("seal_seams", shaders::seal_seams)
        .about("Shadows the pixels along the edges of walls that have no thickness, which the maps' bias leaves lit.")
        .when(frame.exact || frame.stillFrames > 0 || frame.quality == Quality::high)
        .use(frame.view)
        .read("depth", depth)
        .modify("white", white, kMin)
        .push(mat3(frame.view.setup.viewFromWorld) * toSun)
        .dispatch();
}

}  // namespace

Image sunShadows(const Frame& frame, const SceneBuffers& scene, const Sunlight& sunlight,
                 const ShadowReceivers& receivers) {
    for (const char* counter :
         {"shadow_casters.draws", "shadow_casters.triangles", "shadow_resolve.cells", "shadow_resolve.pixels"}) {
        frame.graph.report().statistics[counter] = 0;
    }
    const Image white = clearWhiteBuffer(frame, sunlight);
    if (receivers.classified) setScratchStencil(frame, receivers.depthStencil, false);
    std::vector<CascadeSummary> sun;
    for (int channel = 0; channel < std::ssize(sunlight.lights); ++channel) {
        const DirectionalLight& light = sunlight.lights[channel];
        if (light.castsShadows == 0) continue;
        std::vector<CascadeSummary> cascades =
            LightShadower(frame, scene, receivers, white, light.toLight, channel).declare();
        if (channel == 0) sun = std::move(cascades);
    }
    if (receivers.classified) setScratchStencil(frame, receivers.depthStencil, true);
    // It would also put out the light that comes through a translucent surface.
    if (sunlight.behindSheets && (frame.scene.lobes & kLobeDiffuseTransmission) == 0)
        sealSeams(frame, receivers.depth, sunlight.toSun, white);
    if (!sun.empty()) shadowViews(frame, receivers.depth, sun);
    return white;
}

}  // namespace farframe::render
