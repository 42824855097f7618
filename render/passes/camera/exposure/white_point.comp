#version 460
#include "render/passes/camera/exposure/params.h"

layout(local_size_x = kHistogramBins) in;

uniform sampler2D luminances;
uniform sampler2D weights;
layout(scalar) uniform Previous {
    ExposureState previous;
};
writeonly buffer Histogram {
    uint histogram[];
};
layout(scalar) writeonly buffer Current {
    ExposureState current;
};
layout(push_constant, scalar) uniform Push {
    WhitePointParams params;
};

shared uint bins[kHistogramBins];

// Where mid-tones and the white point would ideally be shown.
const float kIdealMidtone = 0.18;
const float kIdealWhite = 1.25;
// A dim scene is brightened only by this share of what it asks for, and by so many stops at most: night stays night.
const float kDarkAdaptation = 0.7;
const float kMostGain = 4;
// The share of the way from the highlights' wish to the mid-tones' that a dim scene may go, as windows burn out.
const float kBurn = 0.3;

// The mean log2 luminance of the part of the picture between two quantiles.
float meanStops(float total, float from, float to) {
    float below = 0, sum = 0;
    for (uint bin = 1; bin < kHistogramBins; ++bin) {
        float share = bins[bin] / total;
        float first = clamp(below, from, to), last = clamp(below + share, from, to);
        sum += (last - first) * (bin + ((first + last) / 2 - below) / max(share, 1e-9));
        below += share;
    }
    return kDarkestStop + sum / (to - from) / kBinsPerStop;
}

// glTF's colours are meant for an exposure of 1. So it stays there unless mid-tones and highlights both ask for a
// change the same way, and then follows the more modest: a white object on a dark ground keeps its white.
float meteredStops(float midtone, float white) {
    float forMidtones = log2(kIdealMidtone) - midtone, forWhite = log2(kIdealWhite) - white;
    float darker = min(max(forMidtones, forWhite), 0);
    float brighter = max(min(forMidtones, mix(forWhite, forMidtones, kBurn)), 0);
    // The unit of light goes by the whole scene, and this view may be of a part that its lamps hardly reach.
    float recovered = min(brighter - 1, params.unitStops + min(params.unitStops, kMostGain));
    return darker + max(min(kDarkAdaptation * brighter, kMostGain), recovered);
}

void main() {
    uint own = gl_LocalInvocationIndex;
    bins[own] = 0;
    barrier();
    for (uint i = own; i < kMeterCells * kMeterCells; i += kHistogramBins) {
        ivec2 cell = ivec2(i % kMeterCells, i / kMeterCells);
        float bin = (texelFetch(luminances, cell, 0).x - kDarkestStop) * kBinsPerStop;
        atomicAdd(bins[uint(clamp(bin, 0, kHistogramBins - 1))], uint(round(255 * texelFetch(weights, cell, 0).x)));
    }
    barrier();
    histogram[own] = bins[own];
    if (own != 0) return;

    uint total = 0;
    for (uint bin = 1; bin < kHistogramBins; ++bin) total += bins[bin];
    float midtone = meanStops(max(total, 1), 0.25, 0.95), white = meanStops(max(total, 1), 0.92, 0.98);
    float target = params.stops + (total > 0 ? params.automatic * meteredStops(midtone, white) : 0);
    float stops = mix(previous.stops, target, params.approach);
    current = ExposureState(exp2(stops), stops, target, exp2(white), exp2(midtone));
}
