#version 460
#include "render/graph/taps/source.glsl"
#include "render/shaders/color.glsl"

layout(local_size_x = 16, local_size_y = 8) in;

// The enumerators of Look.
const uint kData = 0, kColor = 1, kRadiance = 2, kDirection = 3, kVector = 4, kHeat = 5, kIdentifier = 6, kBars = 7;

layout(constant_id = 2) const uint kLook = 0;
layout(constant_id = 3) const bool kVideo = false;
layout(constant_id = 4) const bool kUnscaled = false;
layout(constant_id = 5) const bool kAsStored = false;

layout(push_constant, scalar) uniform Push {
    TapPictureParams params;
};

layout(scalar) uniform Range {
    TapRange range;
};

layout(scalar) writeonly buffer Picture {
    uint picture[];
};

const vec3 kBackdrop = vec3(0.09);
const vec3 kNanColor = vec3(1, 0, 1);

// From black through violet and orange to pale yellow, brightening all the way.
vec3 heat(float t) {
    vec3 color = mix(vec3(0.02, 0.02, 0.08), vec3(0.33, 0.1, 0.52), saturate(t * 4));
    color = mix(color, vec3(0.78, 0.22, 0.38), saturate(t * 4 - 1));
    color = mix(color, vec3(0.98, 0.58, 0.1), saturate(t * 4 - 2));
    return mix(color, vec3(1, 1, 0.72), saturate(t * 4 - 3));
}

// `height` runs from 0 at the foot of a bar chart to 1 at its top.
vec3 colorOf(ivec3 texel, float height) {
    if (kAsStored) return texelFetch(floats, texel, 0).rgb;
    if (kLook == kIdentifier) {
        uint id = shifted(decodeInteger(params.field, texel), max(params.component, 0)).x;
        return id == 0 ? vec3(0) : 0.2 + 0.8 * unpackUnorm4x8(hash(id)).rgb;
    }
    vec3 value = shownChannels(decode(params.field, texel), params.field.components, params.component);
    if (any(isnan(value))) return kNanColor;
    if (any(isinf(value))) return vec3(0);

    vec3 unit = saturate((value - range.low) / (range.high - range.low));
    if (kLook == kColor) return srgbFromLinear(unit);
    if (kLook == kRadiance) return srgbFromLinear(1 - exp(-max(value, 0) * 0.2 / range.typical));
    if (kLook == kVector) return saturate(0.5 + 0.5 * value / max(abs(range.low), abs(range.high)));
    if (kLook == kHeat && (params.field.components == 1 || params.component >= 0)) return heat(unit.x);
    if (kLook == kBars) return height < unit.x ? heat(0.4 + 0.5 * height) : kBackdrop;
    return unit;
}

vec3 sheetColor(vec2 position) {
    uvec2 tile = uvec2(position) / params.tileSize;
    uvec3 texel = uvec3(uvec2(position) - tile * params.tileSize, tile.y * params.tiles.x + tile.x);
    if (minOf(position) < 0 || tile.x >= params.tiles.x || texel.z >= params.field.layers) return kBackdrop;
    if (kKind != kTapTable) return colorOf(ivec3(texel), 0);

    uint row = kLook == kBars ? texel.x : texel.y * params.tileSize.x + texel.x;
    return row < params.field.size.y ? colorOf(ivec3(0, row, 0), 1 - position.y / params.tileSize.y) : kBackdrop;
}

vec3 pixelColor(uvec2 pixel) {
    pixel = min(pixel, params.size - 1);
    if (kUnscaled) return colorOf(ivec3(pixel, 0), 0);

    // Enlarged texels stay square; shrunk ones are averaged.
    uint side = uint(clamp(ceil(maxOf(params.sheetFromPicture)), 1, 3));
    vec3 sum = vec3(0);
    for (uint i = 0; i < side * side; ++i) {
        sum += sheetColor((pixel - params.margin + (vec2(i % side, i / side) + 0.5) / side) * params.sheetFromPicture);
    }
    return sum / (side * side);
}

// ITU-R BT.709, limited range. Chroma is the mean of its four pixels.
void writeVideoBlock(uvec2 block) {
    uint wordsPerRow = params.paddedSize.x / 4;
    vec3 left = vec3(0), right = vec3(0);
    for (uint y = block.y * 2; y < block.y * 2 + 2; ++y) {
        uint x = block.x * 4;
        mat4x3 row = mat4x3(pixelColor(uvec2(x, y)), pixelColor(uvec2(x + 1, y)), pixelColor(uvec2(x + 2, y)),
                            pixelColor(uvec2(x + 3, y)));
        picture[y * wordsPerRow + block.x] = packUnorm4x8((16 + 219 * (kLumaWeights * row)) / 255);
        left += (row[0] + row[1]) / 4;
        right += (row[2] + row[3]) / 4;
    }
    vec4 difference = vec4(left.br - luminance(left), right.br - luminance(right));
    vec4 chroma = difference / (2 - 2 * kLumaWeights.brbr);
    picture[(params.paddedSize.y + block.y) * wordsPerRow + block.x] = packUnorm4x8((128 + 224 * chroma) / 255);
}

void main() {
    uvec2 id = gl_GlobalInvocationID.xy;
    // One component at a time: Mesa 22 gets a choice of constant vectors by a specialisation constant wrong.
    uvec2 block = uvec2(kVideo ? 4 : 1, kVideo ? 2 : 1);
    if (any(greaterThanEqual(id * block, params.paddedSize))) return;
    if (kVideo) {
        writeVideoBlock(id);
    } else {
        picture[id.y * params.size.x + id.x] = packUnorm4x8(vec4(pixelColor(id), 1));
    }
}
