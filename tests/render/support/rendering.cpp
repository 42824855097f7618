#include "tests/render/support/rendering.h"

#include <algorithm>
#include <fstream>

#include "render/scene/builtin/builtin.h"
#include "tests/support/shared_files.h"

namespace farframe::render::test {
namespace {

class ValidationListener : public testing::EmptyTestEventListener {
    void OnTestStart(const testing::TestInfo& /*test*/) override { before_ = gpu::validationMessageCount(); }
    void OnTestEnd(const testing::TestInfo& /*test*/) override {
        EXPECT_EQ(gpu::validationMessageCount(), before_) << "Vulkan validation reported a problem";
    }

    int before_ = 0;
};

/// Everything on the device goes before main() returns, while the driver and the layer are still whole.
struct SharedObjects : testing::Environment {
    void SetUp() override { testing::UnitTest::GetInstance()->listeners().Append(new ValidationListener); }
    void TearDown() override {
        scenes.clear();
        device.reset();
        EXPECT_EQ(gpu::validationMessageCount(), 0);
    }

    std::shared_ptr<gpu::Device> device;
    std::map<std::string, std::shared_ptr<const GpuScene>> scenes;
};

SharedObjects* const sharedObjects = static_cast<SharedObjects*>(testing::AddGlobalTestEnvironment(new SharedObjects));

template <typename T>
std::vector<float> asFloats(std::span<const std::byte> bytes) {
    const std::span elements(reinterpret_cast<const T*>(bytes.data()), bytes.size() / sizeof(T));
    return {elements.begin(), elements.end()};
}

std::optional<std::vector<std::byte>> readWholeFile(const std::filesystem::path& path) {
    std::ifstream file(path, std::ios::binary);
    if (!file) return std::nullopt;
    std::vector<std::byte> bytes(std::filesystem::file_size(path));
    file.read(reinterpret_cast<char*>(bytes.data()), static_cast<std::streamsize>(bytes.size()));
    return bytes;
}

std::string withSpaces(std::string uri) {
    for (size_t at = uri.find("%20"); at != std::string::npos; at = uri.find("%20")) uri.replace(at, 3, " ");
    return uri;
}

}  // namespace

const std::shared_ptr<gpu::Device>& device() {
    if (!sharedObjects->device) sharedObjects->device = gpu::openDevice({.validation = true});
    return sharedObjects->device;
}

Values valuesOf(const TapResult& tap) {
    const auto convert = tap.type == ElementType::float32  ? asFloats<float>
                         : tap.type == ElementType::uint32 ? asFloats<uint>
                                                           : asFloats<uint8_t>;
    return {tap.size, tap.layers, tap.channels, convert(tap.bytes)};
}

dvec2 Shot::project(const dvec3& point) const {
    const dvec4 clip = frame.camera.clipFromView * frame.camera.viewFromWorld * dvec4(point, 1);
    return (dvec2(clip) / clip.w * 0.5 + 0.5) * dvec2(frame.size);
}

bool Shot::hasPass(const std::string& name) const {
    return std::ranges::count(frame.description->layout.passes, name, &PassInfo::name) != 0;
}

bool Shot::ran(const std::string& name) const {
    const std::vector<PassInfo>& passes = frame.description->layout.passes;
    return hasPass(name) &&
           frame.passMilliseconds[std::ranges::find(passes, name, &PassInfo::name) - passes.begin()] > 0;
}

Shot shoot(Renderer& renderer, FrameRequest request, const std::vector<std::string>& addresses) {
    for (const std::string& address : addresses) request.taps.push_back({.address = address});
    Shot shot{renderer.render(request)()};
    for (const TapResult& tap : shot.frame.taps) shot.buffers.try_emplace(tap.address, valuesOf(tap));
    return shot;
}

Shot shoot(FrameRequest request, const std::vector<std::string>& addresses, uint frames) {
    Renderer renderer(device());
    const std::vector<Tap> taps = std::exchange(request.taps, {});
    for (request.framesToCome = frames - 1; *request.framesToCome > 0; --*request.framesToCome)
        renderer.render(request);
    request.taps = taps;
    return shoot(renderer, request, addresses);
}

FrameRequest viewOf(std::shared_ptr<const GpuScene> scene, dvec3 eye, dvec3 target, const SettingTexts& settings,
                    uvec2 size) {
    SettingTexts plain{{"quality", "high"}};
    if (allSettings().contains("antialiasing")) plain["antialiasing"] = "none";
    return {.scene = std::move(scene),
            .size = size,
            .camera = {.eye = eye, .target = target, .lens = Perspective{45}},
            .settings = Settings(settings).over(Settings(plain)),
            .exact = true};
}

std::shared_ptr<const GpuScene> upload(Scene scene) {
    return render::upload(device(), std::move(scene));
}

std::shared_ptr<const GpuScene> builtinScene(const std::string& name) {
    std::shared_ptr<const GpuScene>& scene = sharedObjects->scenes[name];
    if (!scene)
        scene = upload(importGltf(name, generateBuiltinScene(name), [](const std::string&) { return std::nullopt; }));
    return scene;
}

Scene importFile(const std::string& path) {
    const std::filesystem::path file(path);
    return importGltf(file.filename(), readWholeFile(file).value(),
                      [&](const std::string& uri) { return readWholeFile(file.parent_path() / withSpaces(uri)); });
}

std::shared_ptr<const GpuScene> sharedScene(const std::string& path) {
    std::shared_ptr<const GpuScene>& scene = sharedObjects->scenes[path];
    if (!scene) scene = upload(importFile(farframe::test::sharedFolder() / "scenes" / path));
    return scene;
}

std::shared_ptr<const GpuEnvironment> uniformEnvironment(vec3 radiance) {
    return render::upload(device(), Environment{"uniform", {8, 4}, std::vector(32, radiance)});
}

}  // namespace farframe::render::test
