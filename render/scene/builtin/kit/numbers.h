#pragma once

#include <cmath>
#include <numbers>

#include "render/base/math.h"

namespace farframe::render::builtin {

using glm::mix, glm::smoothstep;

constexpr float kHalfTurn = std::numbers::pi_v<float>;
constexpr float kTurn = 2 * kHalfTurn;
constexpr vec3 kX{1, 0, 0}, kY{0, 1, 0}, kZ{0, 0, 1};

/// `blend` and `ramp` take plain floats, so that their arguments need no suffix.
inline vec3 blend(vec3 from, vec3 to, float share) {
    return mix(from, to, glm::clamp(share, 0.0F, 1.0F));
}

/// Eases from 0 at `from` to 1 at `to`, which may be the smaller.
inline float ramp(float from, float to, float x) {
    return smoothstep(0.0F, 1.0F, (x - from) / (to - from));
}

/// A bell of height 1 around zero.
inline float bell(float x, float width) {
    return std::exp(-x * x / (width * width));
}

inline vec2 polar(float radius, float radians) {
    return radius * vec2(std::cos(radians), std::sin(radians));
}

/// A point of a horizontal circle around the Y axis, starting from +Z toward +X.
inline vec3 onRing(float radius, float turns, float height = 0) {
    return {radius * std::sin(turns * kTurn), height, radius * std::cos(turns * kTurn)};
}

/// The linear colour for 0xRRGGBB, near enough for choosing colours by eye.
constexpr vec3 rgb(uint hex) {
    const auto channel = [](uint bits) {
        const float c = float(bits & 0xFF) / 255;
        return c * c * (0.75F + 0.25F * c);
    };
    return {channel(hex >> 16), channel(hex >> 8), channel(hex)};
}

/// A repeatable value in [0, 1) for each pair.
constexpr float hashed(int a, int b = 0) {
    uint bits = uint(a) * 0x9E3779B1U + uint(b) * 0x85EBCA77U + 0x27D4EB2FU;
    bits = (bits ^ bits >> 15) * 0x2C1B3C6DU;
    bits = (bits ^ bits >> 12) * 0x297A2D39U;
    return float(bits >> 8) / (1 << 24);
}

/// The same sequence with every standard library, which <random>'s distributions do not promise.
class Dice {
public:
    explicit Dice(int seed) : seed_(seed) {}

    float between(float low, float high) { return mix(low, high, hashed(seed_, rolls_++)); }
    bool chance(float probability) { return between(0, 1) < probability; }
    int below(size_t count) { return int(between(0, float(count))); }
    vec3 within(vec3 reach) { return reach * vec3{between(-1, 1), between(-1, 1), between(-1, 1)}; }

    template <typename Choices>
    auto pick(const Choices& choices) {
        return choices[below(std::size(choices))];
    }

private:
    int seed_;
    int rolls_ = 0;
};

}  // namespace farframe::render::builtin
