#include "render/scene/builtin/kit/shape.h"

#include <glm/gtc/quaternion.hpp>

namespace farframe::render::builtin {
namespace {

vec3 faceNormal(const ShapeVertex* triangle) {
    return normalize(cross(triangle[1].position - triangle[0].position, triangle[2].position - triangle[0].position));
}

Shape rewound(Shape shape) {
    for (size_t i = 0; i < shape.corners.size(); i += 3) std::swap(shape.corners[i + 1], shape.corners[i + 2]);
    return shape;
}

}  // namespace

void Shape::addTriangle(vec3 a, vec3 b, vec3 c) {
    const vec3 area = cross(b - a, c - a);
    if (length(area) < 1e-8F) return;
    for (const vec3 position : {a, b, c}) corners.push_back({position, normalize(area)});
}

void Shape::addQuad(vec3 a, vec3 b, vec3 c, vec3 d) {
    addTriangle(a, b, c);
    addTriangle(a, c, d);
}

Shape& Shape::operator+=(const Shape& other) {
    corners.insert(corners.end(), other.corners.begin(), other.corners.end());
    return *this;
}

Shape operator+(Shape first, const Shape& second) {
    first += second;
    return first;
}

Shape Shape::edited(const std::function<void(ShapeVertex&)>& edit) const {
    Shape result = *this;
    for (ShapeVertex& corner : result.corners) edit(corner);
    return result;
}

Shape Shape::moved(vec3 offset) const {
    return edited([&](ShapeVertex& corner) { corner.position += offset; });
}

Shape Shape::turned(float degrees, vec3 axis) const {
    const mat3 rotation = mat3_cast(angleAxis(glm::radians(degrees), normalize(axis)));
    return edited([&](ShapeVertex& corner) {
        corner.position = rotation * corner.position;
        corner.normal = rotation * corner.normal;
    });
}

Shape Shape::scaled(vec3 factors) const {
    Shape result = edited([&](ShapeVertex& corner) {
        corner.position *= factors;
        corner.normal = normalize(corner.normal / factors);
    });
    if (factors.x * factors.y * factors.z < 0) return rewound(std::move(result));
    return result;
}

Shape Shape::paired() const {
    return *this + scaled({-1, 1, 1});
}

Shape Shape::around(int count, vec3 axis) const {
    Shape result;
    for (int i = 0; i < count; ++i) result += turned(360.0F * i / count, axis);
    return result;
}

Shape Shape::repeated(int count, vec3 step) const {
    Shape result;
    for (int i = 0; i < count; ++i) result += moved(step * float(i));
    return result;
}

Shape Shape::insideOut() const {
    return rewound(edited([](ShapeVertex& corner) { corner.normal = -corner.normal; }));
}

Shape Shape::faceted() const {
    Shape result = *this;
    for (size_t i = 0; i < corners.size(); ++i) result.corners[i].normal = faceNormal(&corners[i - i % 3]);
    return result;
}

Shape Shape::tinted(vec3 color) const {
    return edited([&](ShapeVertex& corner) { corner.color *= color; });
}

Shape Shape::painted(const std::function<vec3(vec3)>& tint) const {
    return edited([&](ShapeVertex& corner) { corner.color *= tint(corner.position); });
}

Shape Shape::mapped(const std::function<vec2(vec3)>& uv) const {
    return edited([&](ShapeVertex& corner) { corner.uv = uv(corner.position); });
}

Shape Shape::boxMapped() const {
    Shape result = *this;
    for (size_t i = 0; i < corners.size(); ++i) {
        const vec3 facing = abs(faceNormal(&corners[i - i % 3]));
        const vec3 p = corners[i].position;
        const bool level = facing.y > std::max(facing.x, facing.z) + 0.01F;
        result.corners[i].uv = level ? vec2(p.x, p.z) : vec2(facing.x > facing.z + 0.01F ? p.z : p.x, -p.y);
    }
    return result;
}

}  // namespace farframe::render::builtin
