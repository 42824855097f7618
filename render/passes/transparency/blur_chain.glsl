#ifndef FARFRAME_PASSES_TRANSPARENCY_BLUR_CHAIN_GLSL
#define FARFRAME_PASSES_TRANSPARENCY_BLUR_CHAIN_GLSL

// A cubic B-spline from four bilinear taps (Sigg and Hadwiger 2005), which hides the texels of a small mip.
vec3 sampleSmoothly(sampler2D chain, vec2 uv, float mip) {
    vec2 size = max(textureSize(chain, 0) >> int(mip), 1);
    vec2 texel = uv * size - 0.5, f = fract(texel), g = 1 - f;
    vec2 first = g * g * g / 6, last = f * f * f / 6;
    vec2 second = 2.0 / 3 - f * f * (1 - f / 2);
    vec2 lowWeight = first + second;
    vec2 low = (floor(texel) - 0.5 + second / lowWeight) / size;
    vec2 high = (floor(texel) + 1.5 + last / (1 - lowWeight)) / size;
    return mix(mix(textureLod(chain, high, mip), textureLod(chain, vec2(low.x, high.y), mip), lowWeight.x),
               mix(textureLod(chain, vec2(high.x, low.y), mip), textureLod(chain, low, mip), lowWeight.x), lowWeight.y)
        .rgb;
}

#endif
