// Reads and decodes one field of any resource. TapSource binds it.

#include "render/graph/taps/params.h"
#include "render/shaders/packing.glsl"

// The enumerators of Encoding.
const uint kPlain = 0, kOctahedral = 1, kInteger = 2, kDisplayed = 3, kRgb9e5 = 4;

layout(constant_id = 0) const uint kKind = 0;
layout(constant_id = 1) const uint kEncoding = 0;

const bool kHoldsIntegers = kKind == kTapIntegers || kKind == kTapIntegerVolume;

uniform sampler2DArray floats;
uniform usampler2DArray integers;
uniform sampler3D volume;
uniform usampler3D integerVolume;
uniform sampler2DMS samples;
layout(scalar) readonly buffer Words {
    uint words[];
};

vec4 shifted(vec4 v, uint first) {
    return first == 0 ? v : first == 1 ? v.yzww : first == 2 ? v.zwww : v.wwww;
}

uvec4 shifted(uvec4 v, uint first) {
    return first == 0 ? v : first == 1 ? v.yzww : first == 2 ? v.zwww : v.wwww;
}

// A table's row is texel.y.
uvec4 storedWords(TapField field, ivec3 texel) {
    if (kKind == kTapIntegers) return shifted(texelFetch(integers, texel, 0), field.firstChannel);
    if (kKind == kTapIntegerVolume)
        return shifted(texelFetch(integerVolume, texel + ivec3(0, 0, field.firstLayer), 0), field.firstChannel);
    uvec4 at = texel.y * field.size.x + field.firstChannel + min(uvec4(0, 1, 2, 3), field.components - 1);
    return uvec4(words[at.x], words[at.y], words[at.z], words[at.w]);
}

vec4 storedFloats(TapField field, ivec3 texel) {
    if (kKind == kTapTable) return uintBitsToFloat(storedWords(field, texel));
    if (kHoldsIntegers) return vec4(storedWords(field, texel));
    texel.z += int(field.firstLayer);
    vec4 stored;
    if (kKind == kTapVolume) {
        stored = texelFetch(volume, texel, 0);
    } else if (kKind == kTapSamples) {
        stored = texelFetch(samples, texel.xy, texel.z);
    } else {
        stored = texelFetch(floats, texel, 0);
        if (kKind == kTapDepthStencil) stored.y = float(texelFetch(integers, texel, 0).x);
    }
    return shifted(stored, field.firstChannel);
}

uvec4 decodeInteger(TapField field, ivec3 texel) {
    if (kKind == kTapTable || kHoldsIntegers) return storedWords(field, texel);
    return uvec4(round(storedFloats(field, texel) * field.scale));
}

vec4 decode(TapField field, ivec3 texel) {
    if (kEncoding == kInteger) return vec4(decodeInteger(field, texel));
    if (kEncoding == kRgb9e5) return vec4(unpackRadiance(storedWords(field, texel).x), 0);
    vec4 stored = storedFloats(field, texel);
    if (kEncoding == kDisplayed) return round(stored * 255);
    vec4 scaled = stored * field.scale + field.bias;
    if (kEncoding == kPlain) return scaled;
    return vec4(max(scaled.x, scaled.y) > 1.0001 ? vec3(0) : decodeOctahedral(scaled.xy), 0);
}

// The three channels to show: one component in grey, or the field's first three.
vec3 shownChannels(vec4 value, uint components, int component) {
    if (component >= 0) return shifted(value, component).xxx;
    return components == 1 ? value.xxx : components == 2 ? vec3(value.xy, 0) : value.xyz;
}
