#include "render/staged_scene.h"

#include "render/base/text.h"
#include "render/node_listing.h"
#include "render/passes/survey/upright.h"
#include "render/scene/framing.h"
#include "render/scene/gpu/extent.h"
#include "render/settings/setting.h"

namespace farframe::render {
namespace {

enum class FramingKind { box, tight };

const Setting<FramingKind> kFraming{"framing",
                                    FramingKind::box,
                                    {"box", "tight"},
                                    "What a view without a camera is fitted to: the scene's bounds, or its vertices."};

constexpr size_t kReachesKept = 16;

std::vector<std::string> cameraNames(const SceneLayout& layout) {
    const Scene& scene = layout.scene->data();
    return namesOf(layout.cameraNodes, [&](uint node) -> const std::string& { return scene.nodes[node].name; });
}

Extent extentUnder(const SceneLayout& layout, ScenePose pose) {
    return editedExtent(layout, pose);
}

}  // namespace

const Clip* StagedScene::clipNamed(const std::string& name) const {
    const std::vector<Clip>& clips = scene->data().clips;
    if (name.empty()) return clips.empty() ? nullptr : clips.data();
    return &clips[indexOfChoice("clip", name, namesOf(clips, &Clip::name))];
}

double StagedScene::reach(const Moments& moments, const dvec3& direction) {
    for (const KnownReach& known : knownReaches) {
        if (known.moments == moments && known.direction == direction) return known.reach;
    }
    if (knownReaches.size() == kReachesKept) knownReaches.pop_front();
    knownReaches.push_back(
        {moments, direction, reachAlong(*layout, moments, direction) + glm::dot(direction, layout->origin)});
    return knownReaches.back().reach;
}

Camera StagedScene::camera(const FrameRequest& request, const Settings& settings, const ScenePose& posed) {
    const std::string& name = request.camera.name;
    std::optional<PlacedCamera> own;
    if (!name.empty() || !layout->cameraNodes.empty()) {
        const uint node = layout->cameraNodes[name.empty() ? 0 : indexOfChoice("camera", name, cameraNames(*layout))];
        const Node& holder = scene->data().nodes[node];
        own = {posed.nodes().camera(*holder.camera), posed.worldFromNode(node), holder.focus};
        own->worldFromNode[3] += dvec4(layout->origin, 0);
    }
    Framing framing{uprightFromWorld(settings)};
    // A live view holds the whole clip, or it would sway with it.
    const Moments moments{posed.clip(), posed.nodes().overrides(),
                          request.framesToCome ? std::optional(request.time) : std::nullopt};
    if (settings[kFraming] == FramingKind::tight)
        framing.reach = [&](const dvec3& direction) { return reach(moments, direction); };
    const Extent shown = &posed == &pose || !layout->base ? *extent : extentUnder(*layout, posed);
    return resolveCamera(request.camera, own, shown.core, shown.all, request.size, framing);
}

dmat4 StagedScene::viewFromDeviceWorld(const Camera& camera) const {
    dmat4 view = camera.viewFromWorld;
    view[3] = dvec4(dmat3(view) * (layout->origin - camera.eye), 1);
    return view;
}

SceneSummary StagedScene::summary() const {
    const Scene& data = scene->data();
    SceneSummary summary{.name = data.name,
                         .warnings = data.warnings,
                         .bounds = layout->extent.core,
                         .subscenes = namesOf(data.subscenes, &Subscene::name),
                         .cameras = cameraNames(*layout),
                         .variants = data.variants,
                         .clips = namesOf(data.clips, &Clip::name),
                         .nodeCount = data.nodes.size(),
                         .triangleCount = layout->triangles,
                         .materialCount = data.materials.size(),
                         .textureCount = data.textures.size(),
                         .lightCount = layout->lightNodes.size(),
                         .addedNodes = namesOfAddedNodes(*scene)};
    summary.warnings.insert(summary.warnings.end(), layout->warnings.begin(), layout->warnings.end());
    for (const Clip& clip : data.clips) summary.clipDurations.push_back(clip.duration);
    return summary;
}

}  // namespace farframe::render
