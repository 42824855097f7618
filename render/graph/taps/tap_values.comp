#version 460
#include "render/graph/taps/source.glsl"

layout(local_size_x = 64) in;

layout(constant_id = 2) const bool kIntegerOutput = false;
layout(constant_id = 3) const uint kComponents = 4;

layout(push_constant, scalar) uniform Push {
    TapValuesParams params;
};

layout(scalar) writeonly buffer Values {
    uint values[];
};

void main() {
    uint x = gl_GlobalInvocationID.x;
    uint row = gl_GlobalInvocationID.y * kTapRowsPerThread;
    uint endRow = x < params.size.x ? min(row + kTapRowsPerThread, params.rows) : 0;
    uint layer = (params.firstRow + row) / params.size.y;
    uint y = params.firstRow + row - layer * params.size.y;
    for (; row < endRow; ++row) {
        ivec3 texel = ivec3(params.origin + uvec2(x, y), layer);
        uvec4 value =
            kIntegerOutput ? decodeInteger(params.field, texel) : floatBitsToUint(decode(params.field, texel));
        uint first = (row * params.size.x + x) * params.outputs + params.firstOutput;
        for (uint i = 0; i < kComponents; ++i) values[first + i] = value[i];

        bool layerEnds = ++y == params.size.y;
        layer += uint(layerEnds);
        y = layerEnds ? 0 : y;
    }
}
