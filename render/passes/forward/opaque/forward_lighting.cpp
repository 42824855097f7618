#include "render/passes/forward/opaque/forward_lighting.h"

namespace farframe::render {

uint forwardFeatures() {
    uint features = ~0U;
    for (const TextureSlot slot : {TextureSlot::clearcoat, TextureSlot::clearcoatRoughness,
                                   TextureSlot::clearcoatNormal, TextureSlot::sheenColor, TextureSlot::sheenRoughness})
        features &= ~(1U << static_cast<uint>(slot));
    return features;
}

void specializeForward(Recorder& recorder, const Material& material) {
    constexpr float kRoughestGloss = 0.45F;
    const bool glossy = material.roughness < kRoughestGloss || material.metallic > 0.5F || material.specularGlossiness;
    recorder.setConstant("kGlossy", glossy);
    constexpr float kSmoothestMatte = 0.8F;
    recorder.setConstant("kMatte", !glossy && material.roughness >= kSmoothestMatte && material.metallic == 0 &&
                                       !material.texture(TextureSlot::metallicRoughness));
    recorder.setConstant("kLobes", lobesOf(material) & kLobeSpecular);
}

}  // namespace farframe::render
