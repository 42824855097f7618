#include "render/scene/builtin/hall/figure_body.h"

namespace farframe::render::builtin::hall {
namespace {

constexpr int kSwingsPerLoop = 6;
constexpr float kChainLength = 0.5;

/// A sine that fits the loop `cycles` times, running `lag` of a cycle behind.
float wave(float phase, int cycles, float lag = 0) {
    return std::sin((phase * cycles - lag) * kTurn);
}

/// She swings the censer, shifts her weight with it, and looks slowly about.
glm::quat jointRotation(Joint joint, float phase) {
    const auto swing = [&](float lag) { return wave(phase, kSwingsPerLoop, lag); };
    switch (joint) {
        case hips:
            return rotationOf(1.5F * wave(phase, 2), kZ) * rotationOf(2 * swing(-0.1));
        case chest:
            return rotationOf(-1.5F * wave(phase, 2), kZ) * rotationOf(1.2F * wave(phase, 3), kX);
        case head:
            return rotationOf(20 * wave(phase, 1)) * rotationOf(6 + 4 * wave(phase, 2, 0.2), kX);
        case rightShoulder:
            return rotationOf(9 * swing(-0.08), kX);
        case rightElbow:
            return rotationOf(7 * swing(0) - 6, kX);
        case rightWrist:
            return rotationOf(8 * swing(0.08), kX);
        case leftShoulder:
            return rotationOf(-2 * swing(-0.1));
        default:
            return {1, 0, 0, 0};
    }
}

void addCenser(Site& site, uint wrist) {
    auto& [gltf, palette, candles] = site;
    const Shape vessel =
        lathe({{0, -0.1}, {0.04, -0.1}, {0.015, -0.075}, {0.06, -0.045}, {0.072, -0.006}, {0, -0.006}}, 12) +
        lathe({{0, 0.006}, {0.072, 0.006}, {0.055, 0.05}, {0.02, 0.085}, {0.022, 0.105}, {0, 0.125}}, 12);
    const Shape chains = tube({{0, -kChainLength, 0.07}, vec3(0)}, {0.003}, 4).around(3);
    const vec3 down = kY * -kChainLength;
    const uint mesh = gltf.addMesh("censer", {{palette.brass, vessel.moved(down) + chains},
                                              {palette.flame, lathe({{0.06, -0.006}, {0.06, 0.006}}, 8).moved(down)}});
    const auto pendulum = [](float phase) {
        return Placement{kGrip * vec3(-1, 1, 1), rotationOf(6 + 16 * wave(phase, kSwingsPerLoop, 0.22), kX)};
    };
    const uint censer = gltf.addNode({.name = "censer", .placement = pendulum(0), .parent = wrist, .mesh = mesh});
    gltf.animate(censer, kLoopSeconds, pendulum);
    gltf.addNode({.name = "incense",
                  .placement = at(down),
                  .parent = censer,
                  .extras = {{"farframe_emitter", "smoke"},
                             {"farframe_rate", 5.0},
                             {"farframe_lifetime", 3.0},
                             {"farframe_radius", 0.03},
                             {"farframe_speed", 0.25},
                             {"farframe_size", 0.1},
                             {"farframe_color", vec3(0.85)}}});
}

/// A crook with a candle standing in its curl, which lights her face.
void addStaff(Site& site, uint wrist) {
    auto& [gltf, palette, candles] = site;
    const vec3 cup(0, 0.5, 0);
    const Shape cage =
        tube(spline({cup - kY * 0.06F, cup + vec3(0.07, 0.04, 0), cup + vec3(0.06, 0.16, 0), cup + kY * 0.28F}, 3),
             {0.006}, 4)
            .around(4) +
        lathe({{0.018, -0.14}, {0.026, -0.06}, {0.04, 0}, {0, 0}}, 8).moved(cup);
    const uint mesh = gltf.addMesh("staff", {{palette.oak, tube({kY * -1.19F, cup - kY * 0.1F}, {0.014, 0.017}, 8)},
                                             {palette.brass, cage},
                                             {palette.wax, lathe({{0.022, 0}, {0.022, 0.07}, {0, 0.07}}, 8).moved(cup)},
                                             {palette.flame, candleFlame().moved(cup + kY * 0.07F)}});
    const uint staff = gltf.addNode({.name = "staff", .placement = at(kGrip), .parent = wrist, .mesh = mesh});
    gltf.addNode({.name = "staff light",
                  .placement = at(cup + vec3(0, 0.14, 0.12)),
                  .parent = staff,
                  .light = gltf.addLight({{1, 0.66, 0.38}, 0.3, 2.2}),
                  .extras = {{"farframe_flicker", 0.25}, {"farframe_shadows", false}}});
}

}  // namespace

void addFigure(Site& site) {
    GltfWriter& gltf = site.gltf;
    const uint root = gltf.addNode({.name = "figure", .placement = at(kFigureFoot, 20)});
    std::vector<uint> joints;
    std::vector<vec3> bindPositions;
    for (const Bone& bone : kSkeleton) {
        const auto joint = Joint(joints.size());
        const vec3 offset = bone.start - (bone.parent ? kSkeleton[*bone.parent].start : vec3(0));
        const auto motion = [&](float phase) { return Placement{offset, jointRotation(joint, phase)}; };
        joints.push_back(gltf.addNode(
            {.name = bone.name, .placement = motion(0), .parent = bone.parent ? joints[*bone.parent] : root}));
        bindPositions.push_back(bone.start);
        gltf.animate(joints.back(), kLoopSeconds, motion);
    }
    gltf.addNode({.name = "figure's body",
                  .mesh = gltf.addMesh("figure", figureBody(site.palette)),
                  .skin = gltf.addSkin(joints, bindPositions)});
    addCenser(site, joints[rightWrist]);
    addStaff(site, joints[leftWrist]);
}

}  // namespace farframe::render::builtin::hall
