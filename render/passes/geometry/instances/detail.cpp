#include "render/passes/geometry/instances/detail.h"

#include <algorithm>

namespace farframe::render {
namespace {

const Setting<std::optional<float>> kLodError{
    "lod.error_pixels",
    kAuto,
    {0, 16},
    "How far a level of detail may stray on the screen; 0 is full detail. Clouds thin out to points four times as "
    "wide. Auto goes by quality, is 0 in a dump at high, and keeps every point at rest and in any dump."};
const Setting<std::optional<float>> kPointSize{
    "points.size",
    kAuto,
    {0, 64},
    "The width of points in pixels; 0 makes a cloud's just wide enough to close its gaps. Auto is 0 in a live view, "
    "and 1/360 of the height in a dump."};

// A point may lie anywhere in its square, and a square covers its cell with room to spare.
constexpr float kThinnedPixelsPerError = 4;
// The pixels of a view at reduced resolution are large already.
constexpr float kLeastThinningScale = 0.6F;
// A frame with every point can take seconds. A camera that merely pauses should not have to wait for one.
constexpr uint kStillFramesBeforeEveryPoint = 4;
// Of the view's height.
constexpr float kPlainPointShare = 1.0F / 360;
constexpr float kLargestPointShare = 1.0F / 16;

bool restsLive(const Frame& frame) {
    return frame.stillFrames > 0 && !frame.exact;
}

float renderedShare(const Frame& frame) {
    return frame.view.size.y / static_cast<float>(frame.outputSize.y);
}

}  // namespace

Detail detailOf(const Frame& frame) {
    const std::optional<float> chosen = frame.settings[kLodError];
    // A live view at rest has time to spare, and is looked at closely.
    const float error =
        chosen.value_or(restsLive(frame) ? 0.25F : frame.byQuality(1.5F, 1.0F, frame.exact ? 0.0F : 0.5F));
    const bool everyPoint = !chosen && (frame.exact || frame.stillFrames >= kStillFramesBeforeEveryPoint);
    const float thinned = kThinnedPixelsPerError * error * std::max(renderedShare(frame), kLeastThinningScale);
    return {error, everyPoint ? 0 : thinned};
}

PointStyle pointStyleOf(const Frame& frame) {
    // Through the first frame with every point, since anti-aliasing blends it with the one before.
    if (frame.scene.hasClouds && !frame.exact && frame.stillFrames <= kStillFramesBeforeEveryPoint)
        frame.graph.report().converged = false;

    const std::optional<float> chosen = frame.settings[kPointSize];
    const float plain =
        chosen.value_or(0) > 0 ? *chosen * renderedShare(frame) : std::round(kPlainPointShare * frame.view.size.y);
    const bool closesGaps = chosen ? *chosen == 0 : !frame.exact;
    return {.plain = std::max(plain, 1.0F),
            .largestClosing = closesGaps ? std::max(kLargestPointShare * frame.view.size.y, 1.0F) : 0,
            .thinned = detailOf(frame).thinnedPointPixels};
}

}  // namespace farframe::render
