#version 460
#include "render/graph/taps/source.glsl"

layout(local_size_x = 32, local_size_y = 4) in;

layout(constant_id = 2) const bool kIntegerOutput = false;

layout(push_constant, scalar) uniform Push {
    TapValuesParams params;
};

layout(scalar) writeonly buffer Values {
    uint values[];
};

void main() {
    uvec2 id = gl_GlobalInvocationID.xy;
    if (id.x >= params.size.x || id.y >= params.rows) return;

    uint row = params.firstRow + id.y;
    ivec3 texel = ivec3(params.origin + uvec2(id.x, row % params.size.y), row / params.size.y);
    uvec4 value = kIntegerOutput ? decodeInteger(params.field, texel) : floatBitsToUint(decode(params.field, texel));
    uint first = (id.y * params.size.x + id.x) * params.outputs + params.firstOutput;
    for (uint i = 0; i < 4; ++i) {
        uint component = min(i, params.field.components - 1);
        values[first + component] = shifted(value, component).x;
    }
}
