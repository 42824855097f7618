#pragma once

#include "render/scene/builtin/hall/palette.h"
#include "render/scene/builtin/kit/gltf_writer.h"

namespace farframe::render::builtin::hall {

/// A teardrop standing on the origin.
Shape candleFlame();

class Candles {
public:
    Candles(GltfWriter& gltf, const Palette& palette);

    /// Stands a lit candle at `foot`, and returns where its flame is.
    vec3 addTaper(vec3 foot) { return add(taper_, foot); }
    vec3 addPillar(vec3 foot) { return add(dice_.pick(pillars_), foot); }

    /// A huddle of pillar candles within `radius`, and their light.
    void addCluster(vec3 center, float radius, int count);

    /// The flickering light of `flames` candles. Neighbours share one, as every light costs time at each pixel in
    /// range.
    void addGlow(vec3 position, int flames, bool castsShadows = false);

private:
    struct Kind {
        uint mesh;
        float height;
    };

    Kind mould(const Palette& palette, float radius, float height);
    vec3 add(const Kind& kind, vec3 foot);

    GltfWriter* gltf_;
    Dice dice_{1};
    uint flame_;
    Kind taper_;
    std::array<Kind, 3> pillars_;
};

}  // namespace farframe::render::builtin::hall
