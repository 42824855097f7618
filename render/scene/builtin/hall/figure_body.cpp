#include "render/scene/builtin/hall/figure_body.h"

namespace farframe::render::builtin::hall {
namespace {

constexpr vec3 kSkullCenter{0, 1.62, 0.015};
constexpr vec3 kCloakRed = rgb(0x74202A), kLinen = rgb(0xB9AE98), kTan = rgb(0x66402A), kDarkTan = rgb(0x3E281A);

/// Binds a shape to up to four joints, each pulling by its bone's nearness.
Shape bound(const Shape& shape, std::initializer_list<Joint> joints) {
    return shape.edited([&](ShapeVertex& corner) {
        int slot = 0;
        for (const Joint joint : joints) {
            const Bone& bone = kSkeleton[joint];
            const vec3 axis = bone.end - bone.start, offset = corner.position - bone.start;
            const vec3 away = offset - axis * glm::clamp(dot(offset, axis) / dot(axis, axis), 0.0F, 1.0F);
            corner.joints[slot] = joint;
            corner.weights[slot++] = std::pow(dot(away, away) + 1e-4F, -3.0F);
        }
        corner.weights /= dot(corner.weights, vec4(1));
    });
}

/// Cloth around the body. `sections` are (half width, height, half depth) from the hem up. At height v it stands
/// open at the front by `gap(v)` of a turn on each side, and its folds die away toward the top.
Shape garment(const Path& sections, ivec2 cells, float foldDepth, const std::function<float(float)>& gap) {
    return sheet(cells.x, cells.y, [&](float u, float v) {
        const float turns = mix(gap(v), 1 - gap(v), u), angle = u * kTurn;
        const float fold =
            std::sin(11 * angle + 1.6F * std::sin(3 * angle + 2 * v)) + 0.4F * std::sin(17 * angle - 3 * v);
        return onRing(1 + foldDepth * (1 - v * v) * fold, turns, 1) * along(sections, v);
    });
}

float closedUp(float /*v*/) {
    return 0;
}

Shape gown() {
    const Path skirt{
        {0.3, 0.01, 0.29}, {0.255, 0.35, 0.225}, {0.205, 0.72, 0.16}, {0.158, 0.95, 0.116}, {0.115, 1.08, 0.085}};
    return garment(skirt, {66, 10}, 0.085, closedUp).tinted(kLinen);
}

Shape cloak() {
    const Path drape{{0.42, 0.02, 0.44}, {0.36, 0.45, 0.32}, {0.3, 0.9, 0.22}, {0.27, 1.22, 0.17}, {0.18, 1.41, 0.1}};
    const Path mantle{
        {0.295, 1.24, 0.185}, {0.26, 1.34, 0.155}, {0.205, 1.425, 0.13}, {0.11, 1.475, 0.095}, {0.055, 1.51, 0.06}};
    return (garment(drape, {66, 12}, 0.075, [](float v) { return 0.17F + 0.08F * v; }).moved(kZ * -0.02F) +
            garment(mantle, {66, 8}, 0.04, [](float v) { return 0.15F * ramp(0.8, 0, v); }))
        .tinted(kCloakRed);
}

/// Arches over the head, from the rim around the face back to a drooping point.
Shape hood() {
    const Path sizes{{0.1, 0.15, 0.075},   {0.112, 0.158, 0.085}, {0.118, 0.155, 0.02},
                     {0.108, 0.14, -0.07}, {0.06, 0.1, -0.135},   {0, 0, -0.18}};
    const auto point = [&](float u, float v) {
        const vec3 size = along(sizes, v);
        const float angle = mix(-2.85F, 2.85F, u), up = std::cos(angle);
        const float crease = 1 + 0.03F * std::sin(7 * angle + 9 * v) + 0.07F * bell(angle, 0.3);
        return vec3(std::sin(angle) * size.x * crease * (1 - 0.12F * up), up * size.y * crease - 0.018F - 0.05F * v * v,
                    size.z + 0.03F * up * up * (1 - v) - 0.015F);
    };
    return sheet(28, 12, point).moved(kSkullCenter).tinted(kCloakRed);
}

Shape bodice() {
    const Path torso{{0.18, 0.93, 0.138},  {0.135, 1.07, 0.104}, {0.135, 1.17, 0.105},
                     {0.155, 1.29, 0.128}, {0.15, 1.38, 0.09},   {0.05, 1.465, 0.05}};
    const Shape belt = lathe({{0.15, 1.02}, {0.158, 1.025}, {0.145, 1.07}, {0.135, 1.075}}, 20).scaled({1, 1, 0.79}) +
                       bevelledBlock({0.06, 0.86, 0.11}, {0.16, 0.99, 0.16}, 0.018) +
                       block({-0.035, 0.7, 0.165}, {-0.005, 1.03, 0.17}).edited([](ShapeVertex& v) {
                           v.position.z -= 0.16F * (v.position.y - 0.74F);
                       });
    Shape laces;
    for (int i = 0; i < 6; ++i) {
        const auto eyelet = [&](int row, float x) {
            const vec3 section = along(torso, 0.26F + 0.065F * row);
            return vec3(x, section.y, section.z + 0.002F);
        };
        laces += tube({eyelet(i, -0.02), eyelet(i + 1, 0.02)}, {0.003}, 4).paired();
    }
    return garment(torso, {20, 12}, 0, closedUp).tinted(kTan) + (belt + laces).tinted(kDarkTan);
}

/// A left hand with its wrist at the origin, closed around an upright shaft at `kGrip`.
Shape fist() {
    Shape hand = tube({{0, 0, -0.04}, {0, 0, 0}, {0.012, 0.003, 0.035}}, {0.026, 0.022, 0.02}, 8) +
                 ellipsoid({0.014, 0.004, 0.048}, {0.018, 0.041, 0.046});
    for (int finger = 0; finger < 4; ++finger) {
        Path curl;
        for (int i = 0; i < 6; ++i) curl.push_back(kGrip + onRing(0.026, 0.3F - 0.125F * i, 0.026F - 0.018F * finger));
        hand += tube(curl, {0.0105, 0.0095, 0.009, 0.008, 0.004});
    }
    return hand + tube(spline({{0, 0.015, 0.015}, {-0.024, 0.034, 0.04}, {-0.038, 0.04, 0.075}}, 2),
                       {0.016, 0.011, 0.01, 0.004});
}

struct Arm {
    Shape sleeve, bracer, hand;
};

Arm arm(Joint shoulder, Joint elbow, Joint wrist) {
    const vec3 top = kSkeleton[shoulder].start, bend = kSkeleton[elbow].start, end = kSkeleton[wrist].start;
    const Shape sleeve =
        tube(spline({top, mix(top, bend, 0.55F), bend, mix(bend, end, 0.45F)}, 3), {0.045, 0.052, 0.052, 0.036}, 10);
    const Shape bracer =
        tube({mix(bend, end, 0.3F), mix(bend, end, 0.36F), mix(bend, end, 0.9F), mix(bend, end, 0.95F)},
             {0.048, 0.044, 0.03, 0.033}, 10);
    const Shape hand = fist().scaled({end.x > 0 ? 1 : -1, 1, 1}).moved(end);
    return {bound(sleeve.tinted(kLinen), {shoulder, elbow}), bound(bracer.tinted(kTan), {elbow}),
            bound(hand.tinted(rgb(0xDDAE94)), {elbow, wrist})};
}

}  // namespace

std::vector<MeshPart> figureBody(const Palette& palette) {
    const Arm left = arm(leftShoulder, leftElbow, leftWrist), right = arm(rightShoulder, rightElbow, rightWrist);
    const Shape neck = tube({{0, 1.43, 0}, {0, 1.57, 0.01}}, {0.046, 0.04}, 10).tinted(rgb(0xC89880));
    const Shape clasps = ellipsoid({0, 1.468, 0.104}, {0.016, 0.016, 0.008}, 12) +
                         torus(0.022, 0.005, 8, 4).turned(90, kX).moved({-0.02, 1.047, 0.122});
    return {
        {palette.cloth,
         bound(gown() + cloak(), {hem, hips, chest}) + bound(hood(), {chest, head}) + left.sleeve + right.sleeve},
        {palette.leather, bound(bodice(), {hips, chest}) + left.bracer + right.bracer},
        {palette.skin, bound(figureHead().scaled({1.02, 0.95, 1}).moved(kSkullCenter), {head}) +
                           bound(neck, {chest, head}) + left.hand + right.hand},
        {palette.hair, bound(figureHair().moved(kSkullCenter), {chest, head})},
        {palette.gold, bound(clasps, {hips, chest})},
    };
}

}  // namespace farframe::render::builtin::hall
