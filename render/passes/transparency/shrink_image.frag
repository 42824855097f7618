#version 460

layout(push_constant) uniform Push {
    vec2 inverseSize;
    float spread;  // of the taps, in the result's texels
    float brightest;
};

uniform sampler2D source;

layout(location = 0) out vec4 result;

vec3 tap(float x, float y) {
    return min(textureLod(source, (gl_FragCoord.xy + vec2(x, y) * spread) * inverseSize, 0).rgb, brightest);
}

void main() {
    result = vec4((tap(-1, -1) + tap(1, -1) + tap(-1, 1) + tap(1, 1)) / 4, 1);
}
