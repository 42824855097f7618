#include "tests/drivers/amd_compiler.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <map>
#include <optional>

#include "render/gpu/device.h"
#include "render/gpu/features.h"
#include "tests/render/support/rendering.h"

namespace farframe::render::test {
namespace {

/// The loader reads its variable anew for each instance, so the tests' devices never see this driver.
VkInstance instanceOfOneDriver(const char* manifest) {
    const std::string others = std::getenv("VK_ICD_FILENAMES");
    setenv("VK_ICD_FILENAMES", manifest, 1);
    const VkApplicationInfo application{.sType = VK_STRUCTURE_TYPE_APPLICATION_INFO, .apiVersion = VK_API_VERSION_1_3};
    const VkInstanceCreateInfo info{.sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO, .pApplicationInfo = &application};
    VkInstance instance = VK_NULL_HANDLE;
    const VkResult result = vkCreateInstance(&info, nullptr, &instance);
    setenv("VK_ICD_FILENAMES", others.c_str(), 1);
    gpu::check(result, "starting AMD's driver");
    return instance;
}

VkDevice openForStatistics(VkInstance instance) {
    VkPhysicalDevice physical = VK_NULL_HANDLE;
    uint32_t count = 1;
    gpu::check(vkEnumeratePhysicalDevices(instance, &count, &physical), "finding AMD's device");
    gpu::Features features;
    std::vector extensions = gpu::enableFeatures(physical, {gpu::OptionalPath::depthBounds}, features);
    extensions.push_back(VK_KHR_PIPELINE_EXECUTABLE_PROPERTIES_EXTENSION_NAME);
    const VkPhysicalDevicePipelineExecutablePropertiesFeaturesKHR statistics{
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PIPELINE_EXECUTABLE_PROPERTIES_FEATURES_KHR, &features.core, VK_TRUE};
    const float priority = 1;
    const VkDeviceQueueCreateInfo queue{
        .sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO, .queueCount = 1, .pQueuePriorities = &priority};
    const VkDeviceCreateInfo info{.sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
                                  .pNext = &statistics,
                                  .queueCreateInfoCount = 1,
                                  .pQueueCreateInfos = &queue,
                                  .enabledExtensionCount = static_cast<uint32_t>(extensions.size()),
                                  .ppEnabledExtensionNames = extensions.data()};
    VkDevice device = VK_NULL_HANDLE;
    gpu::check(vkCreateDevice(physical, &info, nullptr, &device), "opening AMD's device");
    return device;
}

/// This driver gives the counts of registers without the flag that Vulkan asks for on the pipeline.
std::map<std::string, uint64_t> stageStatistics(VkDevice device, VkPipeline pipeline, uint32_t stage) {
    const auto get = reinterpret_cast<PFN_vkGetPipelineExecutableStatisticsKHR>(
        vkGetDeviceProcAddr(device, "vkGetPipelineExecutableStatisticsKHR"));
    const VkPipelineExecutableInfoKHR info{VK_STRUCTURE_TYPE_PIPELINE_EXECUTABLE_INFO_KHR, nullptr, pipeline, stage};
    uint32_t count = 0;
    get(device, &info, &count, nullptr);
    std::vector<VkPipelineExecutableStatisticKHR> list(count, {VK_STRUCTURE_TYPE_PIPELINE_EXECUTABLE_STATISTIC_KHR});
    get(device, &info, &count, list.data());
    std::map<std::string, uint64_t> byName;
    for (const VkPipelineExecutableStatisticKHR& statistic : list) byName[statistic.name] = statistic.value.u64;
    return byName;
}

/// After each test, compiles the pipelines that it added to the tests' device. drivers.py sums up what this prints.
class AmdListener : public testing::EmptyTestEventListener {
    void OnTestEnd(const testing::TestInfo& /*test*/) override {
        AmdCompiler& compiler = *AmdCompiler::shared();
        for (const gpu::PipelineKey& key : device()->pipelines().keys()) {
            if (compiler.hasCompiled(key)) continue;
            const AmdCompiler::Cost cost = compiler.compile(key);
            const std::string name = fmt::format("{} {}", key.program->name, constantsOf(key));
            fmt::print("AMD: {} registers in {}\n", cost.vectorRegisters, name);
            EXPECT_FALSE(cost.spills()) << name << " spills " << cost.spilledRegisters << " registers, and takes "
                                        << cost.scratchBytes << " bytes of scratch memory";
        }
    }

    static std::string constantsOf(const gpu::PipelineKey& key) {
        std::vector<std::string> values;
        for (const auto& [name, id] : key.program->constants) {
            for (const auto& [setId, bits] : key.constants.entries()) {
                if (setId == id) values.push_back(fmt::format("{}={}", name, bits));
            }
        }
        return fmt::format("({})", fmt::join(values, " "));
    }
};

struct AmdEnvironment : testing::Environment {
    void SetUp() override {
        const char* manifest = std::getenv("FARFRAME_AMD_DRIVER");
        if (manifest == nullptr) return;
        compiler.emplace(manifest);
        testing::UnitTest::GetInstance()->listeners().Append(new AmdListener);
    }
    void TearDown() override { compiler.reset(); }

    std::optional<AmdCompiler> compiler;
};

AmdEnvironment* const amdEnvironment =
    static_cast<AmdEnvironment*>(testing::AddGlobalTestEnvironment(new AmdEnvironment));

}  // namespace

AmdCompiler* AmdCompiler::shared() {
    return amdEnvironment->compiler ? &*amdEnvironment->compiler : nullptr;
}

AmdCompiler::AmdCompiler(const char* manifest)
    : instance_(instanceOfOneDriver(manifest)),
      device_(openForStatistics(instance_)),
      pipelines_(std::make_unique<gpu::PipelineCache>(device_, /*hasDepthBounds=*/true)) {}

AmdCompiler::~AmdCompiler() {
    pipelines_.reset();
    vkDestroyDevice(device_, nullptr);
    vkDestroyInstance(instance_, nullptr);
}

AmdCompiler::Cost AmdCompiler::compile(const gpu::PipelineKey& key) {
    const auto listStages = reinterpret_cast<PFN_vkGetPipelineExecutablePropertiesKHR>(
        vkGetDeviceProcAddr(device_, "vkGetPipelineExecutablePropertiesKHR"));
    const VkPipelineInfoKHR info{VK_STRUCTURE_TYPE_PIPELINE_INFO_KHR, nullptr, pipelines_->pipeline(key)};
    uint32_t stages = 0;
    listStages(device_, &info, &stages, nullptr);
    Cost cost;
    for (uint32_t stage = 0; stage < stages; ++stage) {
        const std::map<std::string, uint64_t> statistics = stageStatistics(device_, info.pipeline, stage);
        cost.vectorRegisters = std::max(cost.vectorRegisters, statistics.at("VGPRs"));
        cost.spilledRegisters = std::max(cost.spilledRegisters, statistics.at("Spilled VGPRs"));
        cost.scratchBytes = std::max(cost.scratchBytes, statistics.at("Scratch size"));
    }
    return cost;
}

}  // namespace farframe::render::test
