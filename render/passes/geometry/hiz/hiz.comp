#version 460

layout(local_size_x = 16, local_size_y = 8) in;

layout(constant_id = 0) const bool kFromDepth = false;
layout(constant_id = 1) const bool kOdd = false;

uniform sampler2D finer;
writeonly uniform image2D coarser;

vec2 rangeAt(int x, int y) {
    vec2 texel = texelFetch(finer, ivec2(x, y), 0).xy;
    return kFromDepth ? texel.xx : texel;
}

vec2 join(vec2 a, vec2 b) {
    return vec2(min(a.x, b.x), max(a.y, b.y));
}

void main() {
    ivec2 texel = ivec2(gl_GlobalInvocationID.xy), size = imageSize(coarser);
    if (any(greaterThanEqual(texel, size))) return;

    ivec2 first = 2 * texel;
    ivec2 last = mix(first + 1, textureSize(finer, 0) - 1, equal(texel, size - 1));
    vec2 range = join(join(rangeAt(first.x, first.y), rangeAt(last.x, first.y)),
                      join(rangeAt(first.x, last.y), rangeAt(last.x, last.y)));
    if (kOdd) {
        ivec2 middle = min(first + 1, last);
        range = join(range, join(rangeAt(middle.x, first.y), rangeAt(middle.x, last.y)));
        range =
            join(range, join(rangeAt(first.x, middle.y), join(rangeAt(last.x, middle.y), rangeAt(middle.x, middle.y))));
    }
    imageStore(coarser, texel, vec4(range, 0, 0));
}
