#pragma once

#include <unordered_set>

#include "render/passes/indirect/probes/capture/capture.h"
#include "render/passes/view.h"

namespace farframe::render {

struct Outlook {
    bool sealed = false;       // no ray from the camera, or from what it sees, finds the sky or a sun
    bool dark = false;         // little of what it sees has light from the sky, or from anything that glows
    bool withinSolid = false;  // it is sealed, by surfaces that face away
};

/// Tells how shut in a view is, by rays through the probes' copy of the scene. A view in the open takes a few dozen.
class Lookout {
public:
    explicit Lookout(std::shared_ptr<const ProbeCapture> capture);

    const std::shared_ptr<const ProbeCapture>& capture() const { return capture_; }

    /// The mean radiance of the scene's surfaces with no sun or sky.
    float meanGlow() const { return meanGlow_; }

    /// The view is dark if no more than `litShare` of the surfaces in it have light, or if it looks into dark
    /// rooms from outside.
    Outlook look(const ViewSetup& view, std::span<const DirectionalLight> suns, vec3 up, float litShare) const;

    /// Whether the camera is in the scene, and much of what it sees is kept from the sun by a single surface.
    bool isBehindSheets(const ViewSetup& view, vec3 toSun) const;

private:
    std::shared_ptr<const ProbeCapture> capture_;
    std::unordered_set<uint64_t> glowing_;  // voxels with a surface that emits
    float meanGlow_ = 0;
};

}  // namespace farframe::render
