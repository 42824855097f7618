#version 460

uniform sampler2D picture;
uniform sampler2D deviceDepth;
layout(push_constant) uniform Push {
    float brightness;
};

layout(location = 0) out vec4 trial;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    trial = texelFetch(picture, pixel, 0);
    trial.rgb += texelFetch(deviceDepth, pixel, 0).x > 0 ? 0 : brightness;
}
