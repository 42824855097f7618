#version 460
#include "render/passes/geometry/gbuffer/encoding.glsl"
#include "render/passes/geometry/instances/fragment.glsl"

uniform usampler2D instanceIds;
layout(scalar) readonly buffer Instances {
    Instance instances[];
};

layout(location = 0) out vec4 outAnisotropy;
layout(location = 1) out vec4 outIridescence;
layout(location = 2) out vec4 outDiffuseTransmission;

void main() {
    MaterialPoint at = materialPoint();
    Surface surface = materialSurface(at, vec3(1), tangentFrame());
    absorbDiffuseTransmission(surface, at, instances[instanceAndFlags.x].scale);

    outAnisotropy = vec4(surface.anisotropy, packNormal(surface.grain), 0);
    outIridescence = vec4(surface.iridescence, min(surface.filmThickness, kLargestHalf), surface.filmIor, 0);
    outDiffuseTransmission = vec4(surface.diffuseTransmissionColor, surface.diffuseTransmission);

    // Another surface at the very same depth may have won the pixel.
    if (texelFetch(instanceIds, ivec2(gl_FragCoord.xy), 0).x != instanceAndFlags.x + 1) discard;
}
