#version 460

uniform sampler2D picture;
uniform sampler2D mask;
layout(push_constant) uniform Push {
    int width;
};

layout(location = 0) out vec4 color;

const vec4 kLineColor = vec4(1, 0.63, 0.16, 1);

float covered(ivec2 pixel) {
    return float(texelFetch(mask, clamp(pixel, ivec2(0), textureSize(mask, 0) - 1), 0).x > 0);
}

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    int slant = (3 * width + 1) / 4;
    // The near taps keep the line whole round thin things. How many taps hit softens its outer edge.
    float hits = 0;
    for (int side = -1; side <= 1; side += 2) {
        hits += covered(pixel + side * ivec2(width, 0)) + covered(pixel + side * ivec2(0, width));
        hits += covered(pixel + side * ivec2(slant, slant)) + covered(pixel + side * ivec2(slant, -slant));
        hits += 2 * (covered(pixel + ivec2(side, 0)) + covered(pixel + ivec2(0, side)));
    }
    color = mix(texelFetch(picture, pixel, 0), kLineColor, (1 - covered(pixel)) * min(hits / 2, 1));
}
