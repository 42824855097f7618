#include "render/passes/lights/sun_shadows/cascades.h"

#include <fmt/core.h>

#include <glm/ext/matrix_transform.hpp>

#include "render/passes/lights/sun_shadows/params.h"

namespace farframe::render {
namespace {

enum class CascadeFilter { hard, bilinear, threeByThree, fiveByFive };
constexpr std::array<uint, 4> kCascadeFilterWidths{1, 2, 3, 5};

struct CascadeSettings {
    explicit CascadeSettings(int index)
        : resolution(fmt::format("shadows.cascade{}.resolution", index).c_str(), kAuto, {64, 4096},
                     "Texels across this cascade's map, or each of its tiles. Auto follows the picture's size."),
          filter(fmt::format("shadows.cascade{}.filter", index).c_str(), kAuto, {"hard", "2x2", "3x3", "5x5"},
                 "The texels that a pixel averages in this cascade. Auto is 3x3 at high quality, and else 2x2.") {}

    Setting<std::optional<int>> resolution;
    Setting<std::optional<CascadeFilter>> filter;
};

const std::array<CascadeSettings, kMaxCascades> kCascadeSettings{CascadeSettings(0), CascadeSettings(1),
                                                                 CascadeSettings(2), CascadeSettings(3)};
const Setting<int> kCascadeCount{
    "shadows.cascades", 3, {1, kMaxCascades}, "How many ranges of depth get a sun shadow map of their own."};
const Setting<int> kNearTiles{"shadows.near_tiles",
                              1,
                              {1, 8},
                              "Draws the nearest cascade as this many tiles across and down, one after the other in "
                              "the same memory."};

/// The least ratio of the farthest depth to the one from which splits are spaced.
constexpr double kLeastSplitRatio = 12;
/// How many pixels wide a merged cascade's texel may be, at its nearest.
constexpr double kMergedTexelPixels = 2.5;
/// Texel sizes come in steps, so that views that are alike get the same grid.
constexpr double kTexelStepsPerOctave = 4;
/// A texel size is kept until it is this much coarser than a new one would be.
constexpr double kTexelSlack = 1.5;
/// It is also given up when less than this share of the margin is left, as the map would move in every frame.
constexpr double kLeastMarginLeft = 0.2;
/// Snapping can shift a map by a texel either way.
constexpr uint kSnappingTexels = 2;

uint autoCascadeResolution(const Frame& frame) {
    const uint longSide = std::max(frame.outputSize.x, frame.outputSize.y);
    return glm::clamp(std::bit_ceil(longSide * 3 / 2), 512U, frame.byQuality(1024U, 2048U, 4096U));
}

/// Splits in equal ratios give each cascade the same texels per pixel (Zhang et al. 2006). From a near plane next to
/// the eye they would spend the maps on empty air, so they start at about the size of the scene's objects.
double splitDepth(const Frame& frame, DepthRange visible, double objectSize, double share) {
    if (frame.view.orthographic > 0) return glm::mix(visible.near, visible.far, share);
    const double start = std::max(visible.near, std::min(objectSize, visible.far / kLeastSplitRatio));
    return start * std::pow(visible.far / start, share);
}

CascadeFit centeredFit(const FitRequest& request, double texel) {
    // Spare texels are of no use beyond the limits, so a map that can hold them all never moves again.
    const dvec2 half((request.texelsAcross - kSnappingTexels) * texel / 2);
    const dvec2 middle(request.limits.center());
    const dvec2 play = glm::max(dvec2(request.limits.size()) / 2.0 - half, 0.0);
    const dvec2 center = glm::clamp(dvec2(request.needed.center()), middle - play, middle + play);
    const dvec2 corner = glm::floor((center - half) / texel) * texel;
    // Depth has room for the camera to move too, and past the casters for their bias.
    const double width = request.texelsAcross * texel;
    return {{dvec3(corner, std::max(request.needed.min.z - width, request.limits.min.z - width / 8)),
             dvec3(corner + width, std::min(request.needed.max.z + width, request.limits.max.z + width / 8))},
            texel};
}

}  // namespace

std::vector<Cascade> splitCascades(const Frame& frame, const SunCasters& casters) {
    const DepthRange visible = visibleDepths(frame.view.setup, casters.receivers);
    const CascadeFilter autoFilter =
        frame.quality == Quality::high ? CascadeFilter::threeByThree : CascadeFilter::bilinear;
    std::vector<Cascade> cascades(frame.settings[kCascadeCount]);
    for (size_t i = 0; i < cascades.size(); ++i) {
        Cascade& cascade = cascades[i];
        const CascadeSettings& own = kCascadeSettings[i];
        cascade.resolution = frame.settings[own.resolution].value_or(autoCascadeResolution(frame));
        cascade.filterWidth = kCascadeFilterWidths[static_cast<int>(frame.settings[own.filter].value_or(autoFilter))];
        if (visible.empty()) continue;
        const double share = static_cast<double>(i + 1) / static_cast<double>(cascades.size());
        cascade.depths = {i == 0 ? visible.near : cascades[i - 1].depths.far,
                          splitDepth(frame, visible, casters.meanRadius, share)};
    }
    cascades[0].tiles = frame.settings[kNearTiles];
    return cascades;
}

void mergeFarCascades(const Frame& frame, double sceneWidth, std::vector<Cascade>& cascades) {
    Cascade& last = cascades.back();
    // Of the output, so that dynamic resolution does not move cascades.
    const double pixelAtUnitDepth = 2 / std::abs(frame.view.setup.clipFromView[1][1] * frame.outputSize.y);
    for (size_t i = cascades.size() - 1; i-- > 0;) {
        DepthRange& depths = cascades[i].depths;
        const double pixel = pixelAtUnitDepth * (frame.view.orthographic > 0 ? 1 : depths.near);
        if (depths.empty() || cascades[i].tiles > 1 || sceneWidth / last.texelsAcross() > kMergedTexelPixels * pixel)
            return;
        last.depths.near = depths.far = depths.near;
    }
}

dmat4 lightFromWorld(dvec3 toLight) {
    return glm::lookAt(dvec3(0), -toLight, std::abs(toLight.y) < 0.9999 ? dvec3(0, 1, 0) : dvec3(0, 0, 1));
}

CascadeFit fitCascade(const FitRequest& request, const std::optional<CascadeFit>& last) {
    const auto texelFor = [&](const WorldBounds& box) {
        const double usable = request.texelsAcross - kSnappingTexels;
        return std::max(std::max(box.size().x, box.size().y) / usable, request.smallestTexel);
    };
    const double tightest = texelFor(request.needed);
    const double wanted = std::min(tightest * request.margin, texelFor(request.limits));
    const double texel = std::exp2(std::ceil(std::log2(wanted) * kTexelStepsPerOctave) / kTexelStepsPerOctave);
    if (!last || last->texelSize > texel * kTexelSlack) return centeredFit(request, texel);
    if (encloses(last->box, request.needed)) return *last;
    if (last->texelSize < glm::mix(tightest, wanted, kLeastMarginLeft)) return centeredFit(request, texel);

    // It moves only along the axes where it must, which lets a kept map scroll.
    CascadeFit fit = centeredFit(request, last->texelSize);
    for (int axis = 0; axis < 3; ++axis) {
        if (request.needed.min[axis] < last->box.min[axis] || request.needed.max[axis] > last->box.max[axis]) continue;
        fit.box.min[axis] = last->box.min[axis];
        fit.box.max[axis] = last->box.max[axis];
    }
    return fit;
}

}  // namespace farframe::render
