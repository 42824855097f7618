#pragma once

#include "render/passes/frame.h"
#include "render/passes/simulation/ripples/params.h"

namespace farframe::render {

/// The waves on all ponds. Shaders read them through ripples.glsl.
struct Ripples {
    std::optional<Image> surface;      // unset in a scene where nothing drips into water
    std::map<uint, PondPlace> places;  // by instance

    /// All zero for an instance without waves.
    PondPlace placeOf(uint instance) const {
        const auto place = places.find(instance);
        return place != places.end() ? place->second : PondPlace{};
    }
    void bind(Pass& pass) const { pass.read("ripples", surface, kBilinear); }
};

/// The pass `ripples`: steps the waves to the frame's time. After a seek it starts from calm water a while earlier.
Ripples simulateRipples(const Frame& frame);

/// Reads back the waves under each floating node, and moves it in `frame.pose` by the reading of two frames ago.
void floatOnRipples(const Frame& frame, const Ripples& ripples);

}  // namespace farframe::render
