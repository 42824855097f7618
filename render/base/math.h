#pragma once

#include <cstdint>
#include <glm/common.hpp>
#include <glm/geometric.hpp>
#include <glm/mat3x3.hpp>
#include <glm/mat4x4.hpp>
#include <glm/matrix.hpp>
#include <glm/trigonometric.hpp>
#include <glm/vec2.hpp>
#include <glm/vec3.hpp>
#include <glm/vec4.hpp>
#include <glm/vector_relational.hpp>
#include <limits>

namespace farframe::render {

// GLSL's spellings, so that formulas and shared structs read the same on both sides.
using glm::dmat3, glm::dmat4, glm::dvec2, glm::dvec3, glm::dvec4;
using glm::ivec2, glm::ivec3, glm::ivec4, glm::uvec2, glm::uvec3, glm::uvec4;
using glm::mat3, glm::mat4, glm::vec2, glm::vec3, glm::vec4;
using uint = uint32_t;

/// An axis-aligned box, empty until something is added.
template <typename T>
struct Box {
    using Point = glm::vec<3, T>;

    Point min{std::numeric_limits<T>::infinity()};
    Point max{-std::numeric_limits<T>::infinity()};

    bool empty() const { return min.x > max.x; }
    Point center() const { return (min + max) / T(2); }
    Point size() const { return max - min; }
    T radius() const { return glm::length(size()) / T(2); }
    Point corner(int i) const { return {i & 1 ? max.x : min.x, i & 2 ? max.y : min.y, i & 4 ? max.z : min.z}; }
    bool operator==(const Box&) const = default;

    void add(const Point& point) { add(Box{point, point}); }
    void add(const Box& box) {
        min = glm::min(min, box.min);
        max = glm::max(max, box.max);
    }

    /// The box around this one after an affine transform (Arvo 1990).
    template <typename U>
    Box<U> transformed(const glm::mat<4, 4, U>& transform) const {
        using Result = glm::vec<3, U>;
        if (empty()) return {};
        const Result middle(transform * glm::vec<4, U>(center(), 1));
        Result reach(0);
        for (int axis = 0; axis < 3; ++axis) reach += glm::abs(Result(transform[axis])) * U(size()[axis] / 2);
        return {middle - reach, middle + reach};
    }
};

using Bounds = Box<float>;
using WorldBounds = Box<double>;

/// The R2 sequence (Roberts 2018): any run of it covers the unit square evenly.
inline dvec2 r2Sequence(double index, double start = 0) {
    return glm::fract(start + index * dvec2(0.7548776662466927, 0.5698402909980532));
}

constexpr uint divideRoundingUp(uint value, uint divisor) {
    return (value + divisor - 1) / divisor;
}

}  // namespace farframe::render
