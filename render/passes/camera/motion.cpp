#include "render/passes/camera/motion.h"

namespace farframe::render {

Motion::Motion(const Frame& frame, const Image& depth, const std::optional<Image>& velocity)
    : view(frame.view), depth(depth), velocity(velocity) {
    const ViewSetup& setup = view.setup;
    const dmat4 clipFromWorld = setup.clipFromView * setup.viewFromWorld;
    const dmat4 previousClipFromWorld = setup.previousClipFromWorld.value_or(clipFromWorld);
    reprojection = frame.graph.upload(mat4(previousClipFromWorld * glm::inverse(setup.viewFromWorld)));

    const bool objectsMove = velocity && frame.scene.hasMotion();
    any = frame.index > 0 && frame.stillFrames == 0 && (objectsMove || previousClipFromWorld != clipFromWorld);
}

void Motion::bind(Pass& pass) const {
    pass.use(view)
        .constant("kHasVelocity", velocity.has_value())
        .read("depths", depth)
        .read("velocities", velocity)
        .read("Reprojection", reprojection);
}

}  // namespace farframe::render
