#pragma once

#include "render/passes/frame.h"

namespace farframe::render {

/// A drip takes this long to reach the water, so that it looks right in any unit of length.
constexpr double kDripFallSeconds = 0.45;

/// An emitter's particles or drips are numbered: number n is born at n / rate, also before time 0.
struct Births {
    int64_t first = 0;
    int64_t end = 0;
};

/// Those after `from`, up to and including `to`.
Births bornBetween(double rate, double from, double to);

/// The same from one run to the next; each is at least 0 and less than 1.
vec4 birthRandoms(uint node, int64_t number);

/// From the emitter to where on its level disc a particle starts.
vec3 offsetOnDisc(const Emitter& emitter, vec4 randoms);

/// Where an emitter has been lately, so that a moving one leaves a trail, also right after a seek.
class EmitterPath {
public:
    /// Covers the last `seconds`. Make at most one for each node in a frame.
    EmitterPath(const Frame& frame, uint node, double seconds);

    vec3 at(double time) const;

private:
    double interval_;
    int64_t firstSample_;
    std::vector<vec3> samples_;
};

}  // namespace farframe::render
