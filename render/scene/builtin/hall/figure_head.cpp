#include "render/scene/builtin/hall/figure_body.h"

namespace farframe::render::builtin::hall {
namespace {

constexpr vec2 kEye{0.031, 0.004};
constexpr float kMouthY = -0.063;

float spot(vec2 point, vec2 center, vec2 size) {
    return bell(length((point - center) / size), 1);
}

/// How far the face stands out from the bare egg of the skull, at a point of its left half.
float faceRelief(vec2 p) {
    const float bridge = ramp(0.022, -0.034, p.y) * ramp(-0.046, -0.034, p.y);
    const float nose =
        0.021F * bridge * bell(p.x, 0.0075F + 0.003F * bridge) + 0.008F * spot(p, {0.013, -0.036}, {0.007, 0.007});
    const float eye = -0.011F * spot(p, kEye, {0.021, 0.014}) + 0.008F * spot(p, kEye, {0.014, 0.008});
    const float lips = 0.008F * spot(p, {0, kMouthY + 0.006F}, {0.02, 0.006}) +
                       0.008F * spot(p, {0, kMouthY - 0.007F}, {0.016, 0.005});
    const float chin = 0.009F * spot(p, {0, -0.098}, {0.02, 0.013});
    const float cheek = 0.005F * spot(p, {0.044, -0.025}, {0.02, 0.02});
    return nose + eye + lips + chin + cheek;
}

/// Her eyes are lowered, so that lashes and brows are all that is drawn of them.
vec3 complexion(vec3 position) {
    const vec2 p(std::abs(position.x), position.y);
    const vec2 fromEye = p - kEye;
    const auto stroke = [&](float height, float curve, float halfLength, float width) {
        return bell(fromEye.y - height - curve * fromEye.x * fromEye.x, width) *
               ramp(halfLength, 0.7F * halfLength, std::abs(fromEye.x));
    };
    vec3 color = rgb(0xDDAE94);
    if (position.z < 0) return color;
    color = blend(color, rgb(0xD48C7C), 0.6F * spot(p, {0.042, -0.032}, {0.02, 0.018}));
    color = blend(color, rgb(0xA87868), 0.6F * spot(p, kEye, {0.018, 0.009}));
    color = blend(color, rgb(0xAE5450), 1.5F * spot(p, {0, kMouthY}, {0.018, 0.008}) - 0.2F);
    color = blend(color, rgb(0x582420), spot(p, {0, kMouthY}, {0.022, 0.002}));
    color = blend(color, rgb(0x22140E), 1.3F * stroke(-0.005, 16, 0.018, 0.0025));
    return blend(color, rgb(0x54301C), stroke(0.02, -11, 0.024, 0.003));
}

vec3 skullPoint(float u, float v) {
    // (half width, height, half depth), from under the chin to the crown.
    static const Path kSections{{0, -0.114, 0},        {0.03, -0.106, 0.036},  {0.049, -0.082, 0.066},
                                {0.06, -0.055, 0.08},  {0.068, -0.028, 0.086}, {0.071, 0, 0.09},
                                {0.072, 0.028, 0.092}, {0.063, 0.075, 0.08},   {0, 0.112, 0}};
    const vec3 section = along(kSections, v);
    const float side = 2 * u - 1;
    const float turns = 0.5F * side * (0.3F + 0.7F * side * side * side * side);  // most columns go to the face
    vec3 point = onRing(1, turns, 1) * section;
    const float frontal = ramp(0, 0.5, std::cos(turns * kTurn));
    point.z += 0.042F * ramp(-0.045, -0.125, point.y) + frontal * faceRelief({std::abs(point.x), point.y});
    return point;
}

/// A ribbon of hair, lying flat against what is toward the head's axis.
Shape lock(const Path& guide, float width) {
    const auto point = [&](float u, float v) {
        const vec3 middle = along(guide, 1 - v), outward = normalize(vec3(middle.x, 0.04, middle.z + 0.03F));
        const vec3 across = normalize(cross(along(guide, 0.99F - v) - middle, outward));
        return middle + across * (u - 0.5F) * width + outward * (0.012F * u * (1 - u));
    };
    Shape ribbon = sheet(2, 12, point);
    vec2 extent(0);
    for (const ShapeVertex& corner : ribbon.corners) extent = max(extent, abs(corner.uv));
    return ribbon.edited([&](ShapeVertex& corner) { corner.uv = corner.uv / extent * 0.98F + vec2(0.01, 0.99); });
}

}  // namespace

Shape figureHead() {
    return sheet(44, 48, skullPoint).painted(complexion);
}

Shape figureHair() {
    // Parted in the middle, swept past the temples and falling out of the hood over her breast.
    Shape hair;
    Dice dice(11);
    for (int i = 0; i < 18; ++i) {
        const float side = i % 2 == 0 ? 1 : -1, back = float(i >> 1) / 8;
        const vec3 stray = dice.within({0.022, 0.04, 0.008});
        Path guide{{0, 0.078F + 0.04F * back, 0.082F - 0.075F * back},
                   {0.05, 0.058F + 0.03F * back, 0.076F - 0.065F * back},
                   {0.078, -0.01, 0.05F - 0.05F * back},
                   {0.074, -0.1, 0.058F - 0.03F * back},
                   vec3(0.075F + 0.02F * back, -0.19, 0.11) + stray * 0.4F,
                   vec3(0.065F + 0.04F * back, -0.28, 0.145) + stray * 0.6F,
                   vec3(0.07F + 0.03F * back, -0.38, 0.145) + stray};
        for (vec3& point : guide) point.x *= side;
        hair += lock(guide, 0.038).tinted(vec3(dice.between(0.65, 1)));
    }
    return hair;
}

}  // namespace farframe::render::builtin::hall
