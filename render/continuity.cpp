#include "render/continuity.h"

#include <glm/ext/matrix_transform.hpp>

#include "render/scene/edits/assembly.h"

namespace farframe::render {
namespace {

ScenePose posedOtherwise(const StagedScene& scene, std::shared_ptr<const Overrides> overrides, const Clip* clip,
                         double time) {
    ScenePose pose = scene.pose;
    pose.setOverrides(std::move(overrides));
    pose.animate(clip, time);
    return pose;
}

Handover freshStart(const Continuity& before, const Continuity& next, const FrameRequest& request) {
    Handover handover;
    const LastFrame& now = *next.last;
    if (before.scene && before.shaderRevision == next.shaderRevision && before.last->settings == now.settings) {
        handover.memory = before.memory.purePart(before.scene == next.scene ? Purity::inLayout : Purity::everywhere);
    }
    if (const FrameRequest* target = request.motionTarget.get()) {
        StagedScene& scene = *next.scene;
        handover.motionTarget = posedOtherwise(scene, scene.targetOverrides, now.clip, target->time);
        const Camera camera = scene.camera(*target, now.settings, *handover.motionTarget);
        handover.previousClipFromWorld = camera.clipFromView * scene.viewFromDeviceWorld(camera);
    }
    return handover;
}

/// Only transforms and weights matter, and only those that the new layout lets change.
std::shared_ptr<const Overrides> earlierOverrides(const Continuity& before, const StagedScene& scene) {
    const std::shared_ptr<const Overrides>& present = scene.pose.nodes().overrides();
    if (!present) return nullptr;
    const Overrides none;
    const Overrides& earlier = before.last->overrides ? *before.last->overrides : none;
    Overrides overrides = scene.assembly->posedLike(before.scene->assembly.get(), earlier, *present);
    std::erase_if(overrides.nodes, [&](const auto& entry) { return !scene.pose.nodes().isEditable(entry.first); });
    return std::make_shared<Overrides>(std::move(overrides));
}

}  // namespace

Handover handOver(const Continuity& before, Continuity& next, const FrameRequest& request) {
    if (request.fresh) return freshStart(before, next, request);
    // Another pipeline takes over what shared passes have cached, such as the probes. An edited shader does not.
    if (!before.scene || before.scene->original != next.scene->original || before.shaderRevision != next.shaderRevision)
        return {};

    const LastFrame& last = *before.last;
    LastFrame& now = *next.last;
    const bool sameLayout = before.scene == next.scene;
    Handover handover{sameLayout && last.cutPlane == now.cutPlane ? before.memory : before.memory.forAnotherLayout(),
                      next.pipeline != before.pipeline || request.cut || last.size != now.size};
    if (handover.cut) return handover;

    const bool sameEdits =
        last.overrides == now.overrides || (last.overrides && now.overrides && *last.overrides == *now.overrides);
    const bool still = sameLayout && sameEdits && now.clipFromWorld == last.clipFromWorld && now.time == last.time &&
                       now.settings == last.settings && now.environment == last.environment && now.clip == last.clip;
    now.index = last.index + 1;
    now.stillFrames = still ? last.stillFrames + 1 : 0;
    handover.previousClipFromWorld = last.clipFromWorld;
    if (!sameLayout) {
        const StagedScene& scene = *next.scene;
        handover.previousClipFromWorld =
            glm::translate(last.clipFromWorld, scene.layout->origin - before.scene->layout->origin);
        handover.motionTarget = posedOtherwise(scene, earlierOverrides(before, scene), now.clip, last.time);
    }
    return handover;
}

}  // namespace farframe::render
