#include "render/passes/geometry/instances/draw_scene.h"

#include <array>

namespace farframe::render {
namespace {

// Instances arrive as vertex attributes. That is as fast as a storage buffer on a GPU, and far faster on a CPU.
enum SceneStream : uint {
    kPositionStream,
    kPreviousStream,
    kNormalStream,
    kTangentStream,
    kUvStream,
    kColorStream,
    kInstanceStream,
    kPointStyleStream
};
constexpr auto kSceneStreams =
    std::to_array<VkVertexInputBindingDescription>({{kPositionStream},
                                                    {kPreviousStream},
                                                    {kNormalStream},
                                                    {kTangentStream},
                                                    {kUvStream},
                                                    {kColorStream},
                                                    {kInstanceStream, 0, VK_VERTEX_INPUT_RATE_INSTANCE},
                                                    {kPointStyleStream, 0, VK_VERTEX_INPUT_RATE_INSTANCE}});

constexpr uint kCurrentRows = offsetof(Instance, worldFromMesh);
constexpr uint kPreviousRows = offsetof(Instance, previousWorldFromMesh);
// Some devices have no more than these sixteen.
constexpr auto kSceneAttributes = std::to_array<gpu::VertexAttribute>(
    {{"position", kPositionStream, VK_FORMAT_R32G32B32_SFLOAT, 0},
     {"previousPosition", kPreviousStream, VK_FORMAT_R32G32B32_SFLOAT, 0},
     {"normal", kNormalStream, VK_FORMAT_R16G16B16A16_SNORM, 0},
     {"tangent", kTangentStream, VK_FORMAT_R16G16B16A16_SNORM, 0},
     {"uvs", kUvStream, VK_FORMAT_R32G32B32A32_SFLOAT, 0},
     {"color", kColorStream, VK_FORMAT_R16G16B16A16_UNORM, 0},
     {"worldX", kInstanceStream, VK_FORMAT_R32G32B32A32_SFLOAT, kCurrentRows},
     {"worldY", kInstanceStream, VK_FORMAT_R32G32B32A32_SFLOAT, kCurrentRows + sizeof(vec4)},
     {"worldZ", kInstanceStream, VK_FORMAT_R32G32B32A32_SFLOAT, kCurrentRows + 2 * sizeof(vec4)},
     {"previousWorldX", kInstanceStream, VK_FORMAT_R32G32B32A32_SFLOAT, kPreviousRows},
     {"previousWorldY", kInstanceStream, VK_FORMAT_R32G32B32A32_SFLOAT, kPreviousRows + sizeof(vec4)},
     {"previousWorldZ", kInstanceStream, VK_FORMAT_R32G32B32A32_SFLOAT, kPreviousRows + 2 * sizeof(vec4)},
     {"instanceFlags", kInstanceStream, VK_FORMAT_R32_UINT, offsetof(Instance, flags)},
     {"instanceMaterial", kInstanceStream, VK_FORMAT_R32_UINT, offsetof(Instance, material)},
     {"cloudPointSize", kInstanceStream, VK_FORMAT_R32_SFLOAT, offsetof(Instance, pointSize)},
     {"pointStyle", kPointStyleStream, VK_FORMAT_R32G32B32_SFLOAT, 0}});

constexpr gpu::VertexLayout kSceneVertices{kSceneStreams, kSceneAttributes, /*dynamicStrides=*/true};

constexpr uint kCoverageFeatures = kFeatureAlphaTest | kFeatureVertexColor | kFeatureUvTransform |
                                   kFeatureMaterialTable | 1U << static_cast<uint>(TextureSlot::baseColor);

// How many times a pass hands its triangles over: see Recorder::startShading.
constexpr uint kShadingShares = 8;

VkPrimitiveTopology topologyOf(Topology topology) {
    if (topology == Topology::triangles) return VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST;
    return topology == Topology::lines ? VK_PRIMITIVE_TOPOLOGY_LINE_LIST : VK_PRIMITIVE_TOPOLOGY_POINT_LIST;
}

}  // namespace

BatchBinder::BatchBinder(Recorder& recorder, const SceneBuffers& scene, const DrawStyle& style)
    : recorder_(recorder), scene_(scene), style_(style) {}

bool BatchBinder::bind(const Batch& batch) {
    const GpuScene& gpuScene = *scene_.layout->scene;
    RasterState state = recorder_.declaredState();
    state.cull = style_.bothSides || gpuScene.data().materials[batch.material].doubleSided ? Cull::none : Cull::back;
    state.mirrored = scene_.isMirrored(batch) != style_.mirroredView;
    if (style_.adjust && !style_.adjust(batch, state)) return false;
    recorder_.setState(state);

    if (const std::pair source(batch.pool, batch.deformed); std::exchange(source_, source) != source) {
        const PoolBuffers& pool = (*scene_.pools)[batch.pool];
        const VertexStreams& streams = batch.deformed ? *scene_.deformed : pool.rigid;
        recorder_.setIndices(pool.indices);
        recorder_.setVertices(kSceneVertices,
                              {streams.positions, streams.previousPositions, streams.normals, streams.tangents,
                               streams.uvs, streams.colors, scene_.instances, scene_.pointStyle});
    }
    uint features = batch.features & style_.features;
    if (style_.coverageOnly) features = (features & kFeatureAlphaTest) != 0 ? features & kCoverageFeatures : 0;
    // Some material must be bound even where none is read.
    const bool anyWillDo = style_.coverageOnly && features == 0 && material_;
    if (!anyWillDo && std::exchange(material_, batch.material) != batch.material) {
        recorder_.setMaterial(gpuScene.materials().set(batch.material, scene_.mipFilter));
    }
    recorder_.setConstant("kFeatures", features);
    recorder_.setConstant("kPoints", batch.topology == Topology::points ? 1 : 0);
    if (style_.specialize) style_.specialize(batch, recorder_);
    recorder_.setTopology(topologyOf(batch.topology));
    return true;
}

void declareSceneInputs(Pass& pass, const SceneBuffers& scene) {
    pass.read("Materials", scene.materials).drawFrom(scene.instances).drawFrom(scene.pointStyle);
    // The streams of a pool lie in one buffer, and so do the deformed attributes.
    for (const PoolBuffers& pool : *scene.pools) pass.drawFrom(pool.indices).drawFrom(pool.rigid.positions);
    if (scene.deformed) {
        pass.drawFrom(scene.deformed->positions)
            .drawFrom(scene.deformed->previousPositions)
            .drawFrom(scene.deformed->normals);
    }
}

void drawScene(Pass& pass, const SceneBuffers& scene, const DrawList& list, DrawStyle style) {
    declareSceneInputs(pass, scene);
    pass.drawFrom(list.commands)
        .drawFrom(list.counts)
        .draw([scene, list, style = std::move(style)](Recorder& recorder) {
            BatchBinder binder(recorder, scene, style);
            const uint batchesPerShare = divideRoundingUp(scene.layout->batches.size(), kShadingShares);
            for (uint index = 0; index < scene.layout->batches.size(); ++index) {
                const Batch& batch = scene.layout->batches[index];
                if (!list.filter.admits(batch.flags) || !binder.bind(batch)) continue;
                recorder.drawIndexedIndirect(list.commands.slice(batch.instances.first, batch.instances.count),
                                             list.counts.slice(index));
                if ((!style.coverageOnly || style.sharesShading) && index % batchesPerShare == 0)
                    recorder.startShading();
                if (batch.points >= kFullBatchPoints && !list.thinsPoints) recorder.finishShading();
            }
        });
}

}  // namespace farframe::render
