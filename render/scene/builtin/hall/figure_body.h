#pragma once

#include "render/scene/builtin/hall/plan.h"

/// The figure, a hooded woman, in her own space: standing on the origin and facing +Z, her left hand at +X.
namespace farframe::render::builtin::hall {

enum Joint : uint8_t {
    hem,
    hips,
    chest,
    head,
    leftShoulder,
    leftElbow,
    leftWrist,
    rightShoulder,
    rightElbow,
    rightWrist,
    jointCount
};

/// Each joint turns the stretch from `start` to `end`. Parents come before their children.
struct Bone {
    const char* name;
    std::optional<Joint> parent;
    vec3 start, end;
};

/// She is modelled as she stands: a staff in her left hand, and her right held out for the censer.
constexpr std::array<Bone, jointCount> kSkeleton{{
    {"hem", std::nullopt, {0, 0, 0}, {0, 0.3, 0}},
    {"hips", hem, {0, 0.95, 0}, {0, 1.08, 0}},
    {"chest", hips, {0, 1.15, 0}, {0, 1.42, 0}},
    {"head", chest, {0, 1.52, 0}, {0, 1.72, 0.02}},
    {"left shoulder", chest, {0.165, 1.39, 0}, {0.25, 1.14, 0.02}},
    {"left elbow", leftShoulder, {0.25, 1.14, 0.02}, {0.3, 1.2, 0.26}},
    {"left wrist", leftElbow, {0.3, 1.2, 0.26}, {0.31, 1.22, 0.35}},
    {"right shoulder", chest, {-0.165, 1.39, 0}, {-0.24, 1.15, 0.07}},
    {"right elbow", rightShoulder, {-0.24, 1.15, 0.07}, {-0.29, 1.15, 0.32}},
    {"right wrist", rightElbow, {-0.29, 1.15, 0.32}, {-0.3, 1.15, 0.41}},
}};

/// From a wrist to the middle of its fist, for the left hand.
constexpr vec3 kGrip{-0.012, 0.005, 0.075};

/// The skinned mesh.
std::vector<MeshPart> figureBody(const Palette& palette);

/// Around the middle of the skull.
Shape figureHead();
Shape figureHair();

}  // namespace farframe::render::builtin::hall
