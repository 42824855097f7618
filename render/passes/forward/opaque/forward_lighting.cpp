#include "render/passes/forward/opaque/forward_lighting.h"

namespace farframe::render {

uint forwardFeatures() {
    uint features = ~0U;
    for (const TextureSlot slot : {TextureSlot::clearcoat, TextureSlot::clearcoatRoughness,
                                   TextureSlot::clearcoatNormal, TextureSlot::sheenColor, TextureSlot::sheenRoughness})
        features &= ~(1U << static_cast<uint>(slot));
    return features;
}

void specializeForward(Recorder& recorder, const MaterialTraits& material) {
    recorder.setConstant("kGlossy", material.gloss == Gloss::glossy);
    recorder.setConstant("kMatte", material.gloss == Gloss::matte);
    recorder.setConstant("kLobes", material.lobes & ~(kLobeClearcoat | kLobeSheen));
}

}  // namespace farframe::render
