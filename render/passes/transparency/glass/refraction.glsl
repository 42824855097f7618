// What shows through a transmissive surface: KHR_materials_transmission, _volume and _dispersion, in screen space.

#include "render/passes/transparency/blur_chain.glsl"
#include "render/passes/transparency/glass/params.h"
#include "render/shaders/shading.glsl"

layout(constant_id = 0) const uint kOptics = 0;

const bool kBlurs = (kOptics & kOpticsBlurs) != 0;
const bool kBends = (kOptics & kOpticsBends) != 0;
const bool kDisperses = (kOptics & kOpticsDisperses) != 0;
const bool kIsWater = (kOptics & kOpticsWater) != 0;

uniform sampler2D background;
uniform sampler2D opaqueDepth;

// The way of the eye's ray through the material.
struct Passage {
    float way;  // its length
    vec3 exit;
};

Passage throughVolume(vec3 world, vec3 normal, vec3 toEye, float thickness, float ior) {
    return Passage(thickness, world + refract(-toEye, normal, 1 / ior) * thickness);
}

// Water goes down to the ground. Only waves move the picture: the steady bend would show ground that the bank hides.
Passage throughWater(vec3 world, vec3 levelNormal, vec3 normal, vec3 toEye, float thickness, float ior) {
    float groundDepth = texelFetch(opaqueDepth, ivec2(gl_FragCoord.xy), 0).x;
    bool hasGround = groundDepth < kLargestFloat;
    vec3 ground = hasGround ? worldPosition(gl_FragCoord.xy, groundDepth) : world - toEye * thickness;
    vec3 level = refract(-toEye, levelNormal, 1 / ior);
    float way = abs(dot(ground - world, levelNormal)) / max(abs(dot(level, levelNormal)), 0.1);
    return Passage(way, ground + (refract(-toEye, normal, 1 / ior) - level) * way);
}

// `levelNormal` is the normal before any map or wave.
Passage passageAt(vec3 world, vec3 levelNormal, Shading s, float thickness, float ior) {
    return kIsWater ? throughWater(world, levelNormal, s.surface.normal, s.toEye, thickness, ior)
                    : throughVolume(world, s.surface.normal, s.toEye, thickness, ior);
}

// The indices of refraction for red, green and blue. From red to blue they rise by (n - 1) over the Abbe number.
vec3 dispersedIors() {
    return max(material.ior + vec3(-0.5, 0, 0.5) * ((material.ior - 1) * material.dispersion / 20), 1);
}

// Where the exit is in the picture, unless something in front of the surface covers it there.
vec2 refractedPixel(vec3 exit, float depth) {
    vec4 clip = view.clipFromWorld * vec4(exit, 1);
    vec2 pixel = clamp(pixelFromClip(vec4(clip.xyz, max(clip.w, 1e-20))), vec2(0.5), view.size - 0.5);
    return texelFetch(opaqueDepth, ivec2(pixel), 0).x < depth ? gl_FragCoord.xy : pixel;
}

// `blur` is a width in pixels.
vec3 backgroundAt(vec2 pixel, float blur) {
    vec2 uv = pixel * view.inverseSize;
    if (!kBlurs) return textureLod(background, uv, 0).rgb;
    float mip = min(log2(max(blur, 1)), textureQueryLevels(background) - 1);
    return sampleSmoothly(background, uv, mip);
}
