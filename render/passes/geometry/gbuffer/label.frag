#version 460

layout(constant_id = 0) const bool kHasLabels = false;

uniform usampler2D instanceIds;
readonly buffer Labels {
    uint labels[];
};

layout(location = 0) out uint label;

void main() {
    uint id = texelFetch(instanceIds, ivec2(gl_FragCoord.xy), 0).x;
    label = kHasLabels && id != 0 ? labels[id - 1] : 0;
}
