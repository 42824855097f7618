#include "render/passes/camera/motion_blur/motion_blur.h"

#include <algorithm>

#include "render/passes/camera/motion_blur/params.h"
#include "render/passes/camera/motion_blur/shaders.h"

namespace farframe::render {
namespace {

const Setting<std::optional<float>> kShutter{
    "motion_blur.shutter",
    kAuto,
    {0, 1},
    "The share of a frame's time for which the shutter is open. Auto is 0.5 at high quality, and else 0."};

constexpr int kBlurTilesDown = 32;
constexpr int kSmallestBlurTile = 8;

Field reachField() {
    return {.name = "reach", .components = 2, .unit = "pixels", .look = Look::vector};
}

Image longestStreaks(const Frame& frame, std::string_view name, std::string description, const Image& source,
                     const StreakWindow& window) {
    const uvec2 stride(window.stride);
    const Image longest = frame.graph.image(name, {Format::rg16f, (source.size() + stride - 1U) / stride},
                                            {std::move(description), {reachField()}});
    frame.graph.pass("motion_blur", shaders::longest_streak)
        .read("streaks", source)
        .write("longest", longest)
        .push(window)
        .dispatch();
    return longest;
}

}  // namespace

Image motionBlur(const Frame& frame, const Image& radiance, const Motion& motion) {
    const float shutter = frame.settings[kShutter].value_or(frame.byQuality(0.0F, 0.0F, 0.5F));
    if (shutter == 0) return radiance;

    // A streak reaches no farther than the next tile.
    const int tile = std::max(static_cast<int>(frame.view.extent().y) / kBlurTilesDown, kSmallestBlurTile);
    const Image streaks = frame.image("motion_blur_streaks", Format::rgba16f,
                                      {"How far each pixel smears to either side while the shutter is open.",
                                       {reachField(), realField("log2_depth", 1, "of the scene's radius")}});
    frame.graph.pass("motion_blur", shaders::streaks)
        .about("Finds the longest streak that can reach each tile, and gathers along it what passes over each pixel.")
        .use(motion)
        .write("streak", streaks)
        .push(StreakParams{motion.any ? shutter : 0, static_cast<float>(tile), frame.scene.bounds.radius()})
        .dispatch();

    const Image rows = longestStreaks(frame, "motion_blur_rows", "The longest streak in each row of a tile.", streaks,
                                      {{tile, 1}, {0, 0}, {tile, 1}});
    const Image tiles = longestStreaks(frame, "motion_blur_tiles", "The longest streak in each tile.", rows,
                                       {{1, tile}, {0, 0}, {1, tile}});
    const Image helper = longestStreaks(frame, "motion_blur_helper", "The longest streak in a tile or those around it.",
                                        tiles, {{1, 1}, {-1, -1}, {3, 3}});

    const Image blurred =
        frame.graph.image("motion_blurred", {Format::rgba16f, radiance.size()},
                          {"Radiance, averaged over the time the shutter is open.", {radianceField()}});
    frame.graph.pass("motion_blur", shaders::motion_blur)
        .read("radiance", radiance, kBilinear)
        .read("streaks", streaks)
        .read("helper", helper)
        .write("blurred", blurred)
        .constant("kSamples", frame.byQuality(4, 6, 12))
        .push(MotionBlurParams{1.0F / vec2(radiance.size()), static_cast<float>(tile)})
        .dispatch();
    // Left unread, the passes stay listed for taps, and the graph drops them.
    return motion.any ? blurred : radiance;
}

}  // namespace farframe::render
