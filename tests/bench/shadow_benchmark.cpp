// Cell culling on and off, on an open floor with a few casters: the pixels resolved, and the time that takes.

#include <fmt/core.h>

#include <algorithm>

#include "tests/render/support/scene_builder.h"

namespace farframe::render::test {
namespace {

constexpr int kBenchmarkFrames = 15;

Scene sparseCasters() {
    SceneBuilder builder;
    builder.floor(30);
    for (const dvec2 place : {dvec2(-4, 2), dvec2(0, 0), dvec2(3.5, 3), dvec2(5, -6), dvec2(-7, -9), dvec2(1, -15)}) {
        builder.box({place.x, 0.7, place.y}, {0.3, 0.7, 0.2});
        builder.sphere({place.x, 1.6, place.y}, 0.2);
    }
    return builder.scene;
}

double medianOf(std::vector<double> values) {
    std::ranges::sort(values);
    return values[values.size() / 2];
}

struct CullingRun {
    CullingRun(const std::shared_ptr<gpu::Device>& device, const char* culling)
        : renderer(device),
          settings({{"quality", "high"}, {"ao", "none"}, {"antialiasing", "none"}, {"shadows.cell_culling", culling}}) {
    }

    void measure(FrameRequest request) {
        request.settings = settings;
        const FrameResult frame = renderer.render(request)();
        double resolving = 0;
        for (size_t pass = 0; pass < frame.passMilliseconds.size(); ++pass) {
            const std::string& name = frame.description->layout.passes[pass].name;
            if (name.starts_with("sun/") && name.ends_with("/resolve")) resolving += frame.passMilliseconds[pass];
        }
        pixels.push_back(frame.statistics.at("shadow_resolve.pixels"));
        resolveMilliseconds.push_back(resolving);
        recordMilliseconds.push_back(frame.recordMilliseconds);
    }

    Renderer renderer;
    Settings settings;
    std::vector<double> pixels, resolveMilliseconds, recordMilliseconds;
};

int runShadowBenchmark() {
    const std::shared_ptr<gpu::Device> device = gpu::openDevice();
    FrameRequest request{.scene = render::upload(device, sparseCasters())};
    request.camera.target = dvec3(0, 0.5, 0);
    CullingRun off(device, "false");
    CullingRun on(device, "true");
    for (int frame = 0; frame < kBenchmarkFrames; ++frame) {
        const double angle = glm::radians(0.5 * frame);
        request.camera.eye = dvec3(11 * std::sin(angle), 5, 11 * std::cos(angle));
        off.measure(request);
        on.measure(request);
    }

    fmt::print("Sun shadows of 6 figures on a floor, {}x{}, on {}; medians of {} frames\n", request.size.x,
               request.size.y, gpu::describe(*device).name, kBenchmarkFrames);
    fmt::print("{:<24}{:>12}{:>12}{:>8}\n", "cell culling", "off", "on", "ratio");
    const auto row = [&](const char* name, std::vector<double> CullingRun::* values, int decimals) {
        const double without = medianOf(off.*values);
        const double with = medianOf(on.*values);
        fmt::print("{0:<24}{1:>12.{4}f}{2:>12.{4}f}{3:>8.2f}\n", name, without, with, with / without, decimals);
        return with / without;
    };
    const double pixelShare = row("pixels resolved", &CullingRun::pixels, 0);
    row("resolves, ms", &CullingRun::resolveMilliseconds, 2);
    row("recording the frame, ms", &CullingRun::recordMilliseconds, 2);
    return pixelShare < 0.5 ? 0 : 1;
}

}  // namespace
}  // namespace farframe::render::test

int main() {
    return farframe::render::test::runShadowBenchmark();
}
