#ifndef FARFRAME_PASSES_FORWARD_OPAQUE_BLOOM_INTENSITY_GLSL
#define FARFRAME_PASSES_FORWARD_OPAQUE_BLOOM_INTENSITY_GLSL

// The forward target's alpha: exposed luminance from before tone mapping, squeezed so that 8 bits span 23 stops.

const float kBloomMidpoint = 4;

float bloomFromLuminance(float luminance) {
    return sqrt(luminance / (luminance + kBloomMidpoint));
}

float luminanceFromBloom(float bloom) {
    float share = min(bloom * bloom, 0.996);
    return kBloomMidpoint * share / (1 - share);
}

#endif
