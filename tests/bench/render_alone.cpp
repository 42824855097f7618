// Orbits as `farframe bench` does, with no server: no readback, encoder, network or decoder.
// For each line of input, it renders for that many seconds and prints the frames' milliseconds as a JSON array.

#include <fmt/format.h>

#include <chrono>
#include <fstream>
#include <glm/gtc/quaternion.hpp>
#include <iostream>

#include "render/renderer.h"
#include "render/scene/import/environment_file.h"

namespace farframe::render {
namespace {

using Clock = std::chrono::steady_clock;

std::vector<std::byte> contentOf(const std::string& path) {
    std::ifstream file;
    file.exceptions(std::ios::failbit);
    file.open(path, std::ios::binary | std::ios::ate);
    std::vector<std::byte> bytes(file.tellg());
    file.seekg(0).read(reinterpret_cast<char*>(bytes.data()), std::ssize(bytes));
    return bytes;
}

FrameRequest requestOf(const std::shared_ptr<gpu::Device>& device, const std::vector<std::string>& words) {
    const auto point = [&](size_t first) {
        return dvec3(std::stod(words[first]), std::stod(words[first + 1]), std::stod(words[first + 2]));
    };
    FrameRequest request{.camera = {.eye = point(2), .target = point(5), .lens = Perspective{std::stod(words[8])}}};
    for (const std::string& word : std::span(words).subspan(9))
        request.settings.set(word.substr(0, word.find('=')), word.substr(word.find('=') + 1));
    const auto noResources = [](const std::string&) { return std::nullopt; };
    request.scene = upload(
        device, importGltf(words[0], contentOf(words[0]), noResources, importOptions(*device, request.settings)));
    request.environment = upload(device, importEnvironment(words[1], contentOf(words[1])));
    return request;
}

std::vector<double> timeOrbit(Renderer& renderer, FrameRequest request, double seconds) {
    constexpr int kWarmUpFrames = 3;
    const dvec3 target = request.camera.target.value();
    const dvec3 arm = request.camera.eye.value() - target;
    std::vector<double> milliseconds;
    double spent = 0;
    for (int frame = 0; spent < 1000 * seconds; ++frame) {
        request.camera.eye = target + glm::angleAxis(glm::radians(0.5 * frame), dvec3(0, 1, 0)) * arm;
        const Clock::time_point start = Clock::now();
        renderer.render(request)();
        if (frame < kWarmUpFrames) continue;
        milliseconds.push_back(std::chrono::duration<double, std::milli>(Clock::now() - start).count());
        spent += milliseconds.back();
    }
    return milliseconds;
}

}  // namespace
}  // namespace farframe::render

int main(int argc, char** argv) {
    namespace render = farframe::render;
    if (argc < 10) {
        std::cerr << "Usage: render_alone SCENE.glb ENVIRONMENT EYE_X Y Z TARGET_X Y Z FOV [KEY=VALUE]...\n";
        return EXIT_FAILURE;
    }
    try {
        const auto device = render::gpu::openDevice();
        const render::FrameRequest request = render::requestOf(device, {argv + 1, argv + argc});
        render::Renderer renderer(device);
        for (double seconds = 0; std::cin >> seconds;)
            std::cout << fmt::format("[{}]\n", fmt::join(render::timeOrbit(renderer, request, seconds), ","))
                      << std::flush;
        return EXIT_SUCCESS;
    } catch (const std::exception& error) {
        std::cerr << error.what() << '\n';
        return EXIT_FAILURE;
    }
}
