#include "render/scene/builtin/kit/patterns.h"

#include <algorithm>

namespace farframe::render::builtin::patterns {
namespace {

/// The face of a limestone block; `id` picks its bed in the quarry.
Paint limestone(vec2 uv, float id) {
    const float blotch = clouds(uv + 7 * id), grain = clouds(uv * 4.0F + 3 * id);
    const float pit = ramp(0.72, 1.1, clouds(uv * 3.0F + 0.37F) + 0.3F * blotch);
    const vec3 bed = blend(rgb(0xB0A898), rgb(0xC9B9A0), glm::fract(id * 13)) * (0.8F + 0.32F * id);
    return {bed * (1 + 0.17F * blotch + 0.1F * grain - 0.3F * pit), 0.0035F * blotch + 0.0012F * grain - 0.003F * pit,
            0.85F + 0.1F * grain};
}

/// Sinks a joint of `mortar` into a face. `solid` is 0 in the joint and 1 on the face.
Paint jointed(const Paint& face, float solid, vec3 mortar, float depth) {
    const float bare = ramp(0.1, 0.6, solid);
    return {blend(mortar, face.color, bare), face.height * solid + depth * solid, mix(1.0F, face.roughness, bare)};
}

}  // namespace

Paint ashlar(vec2 uv) {
    const Brick stone = brickAt(uv, {4, 8}, 0.55);
    const float chipping = 0.007F * std::max(clouds(uv * 2.0F + 0.5F), 0.0F);
    return jointed(limestone(uv, stone.id), ramp(0, 0.007, stone.edge - chipping), rgb(0x756D61), 0.008);
}

Paint dressedStone(vec2 uv) {
    const float course = uv.y * 3, toBed = (0.5F - std::abs(glm::fract(course) - 0.5F)) / 3;
    Paint face = limestone(uv, 0.55F + 0.35F * hashed(int(course), 4));
    face.height *= 0.5F;
    return jointed(face, ramp(-0.002, 0.007, toBed), rgb(0x80786B), 0.003);
}

Paint flagstones(vec2 uv) {
    // Laid diagonally, in a chequer of pale limestone and dark marble. Ids must match across the tile's edges.
    const vec2 lattice = 3.0F * vec2(uv.x + uv.y, uv.x - uv.y);
    const ivec2 flag(floor(lattice));
    const float id = hashed((flag.x + flag.y + 12) % 6, (flag.x - flag.y + 12) % 6);
    const vec2 within = fract(lattice) - 0.5F;
    const float edge = 0.5F - std::max(std::abs(within.x), std::abs(within.y));
    const float wear = clouds(uv * 2.0F), figure = clouds(uv + 9 * id);
    const float vein = ramp(0.09, 0, std::abs(figure));

    const bool dark = (flag.x + flag.y) % 2 != 0;
    const vec3 stone = dark ? blend(rgb(0x5C5B5C), rgb(0x6C625B), id) * (1 + 0.35F * vein)
                            : blend(rgb(0xA39B8C), rgb(0xBAAE98), id) * (1 - 0.13F * vein);
    const float tilt = 0.006F * dot(within, vec2(id, glm::fract(id * 17)) - 0.5F);
    const Paint face{stone * (1 + 0.16F * figure + 0.09F * wear), tilt + 0.0005F * wear,
                     (dark ? 0.27F : 0.38F) + 0.12F * wear + 0.08F * id};
    return jointed(face, ramp(0, 0.028, edge - 0.03F * std::max(wear - 0.2F, 0.0F)), rgb(0x38332D), 0.004);
}

Paint mosaic(vec2 uv) {
    constexpr int kAcross = 16;
    const vec2 tessera = floor(uv * float(kAcross)), within = abs(fract(uv * float(kAcross)) - 0.5F);
    const vec2 fromMiddle = abs(tessera - 7.5F);
    const int band = int(fromMiddle.x + fromMiddle.y) % 8;
    const vec3 glaze = band == 0 ? rgb(0xE0C070) : (band < 5 ? rgb(0x5FA8B0) : rgb(0x2F6690));
    const Paint face{glaze * (0.7F + 0.5F * hashed(int(tessera.x), int(tessera.y))), 0, 0.3};
    return jointed(face, ramp(0.5, 0.36, std::max(within.x, within.y)), rgb(0x8A9088), 0.002);
}

Paint brickwork(vec2 uv) {
    const Brick brick = brickAt(uv, {8, 24});
    const float weather = clouds(uv), grain = clouds(uv * 4.0F);
    const Paint face{vec3(0.58F + 0.3F * brick.id + 0.1F * weather + 0.06F * grain), 0.001F * grain, 0.85};
    return jointed(face, ramp(0, 0.006, brick.edge), vec3(0.45), 0.005);
}

Paint paving(vec2 uv) {
    const Brick slab = brickAt(uv, {4, 6});
    const float damp = clouds(uv), grain = clouds(uv * 4.0F);
    const Paint face{rgb(0x8C8984) * (0.8F + 0.3F * slab.id + 0.15F * damp + 0.08F * grain), 0.0008F * grain,
                     0.55F + 0.2F * damp};
    return jointed(face, ramp(0, 0.008, slab.edge), rgb(0x403E3A), 0.005);
}

Paint wetAsphalt(vec2 uv) {
    const float dry = ramp(-0.6, 0.2, clouds(uv)), grit = clouds(uv * 8.0F);
    return {rgb(0x4E4E52) * (0.7F + 0.3F * dry + 0.2F * grit), 0.003F * grit * dry, 0.22F + 0.33F * dry};
}

Paint oak(vec2 uv) {
    const float fibre = clouds(uv * vec2(1, 8));
    const float ring = 0.5F + 0.5F * std::sin(uv.y * 18 * kTurn + 4 * clouds(uv * vec2(0, 1)) + 2 * clouds(uv));
    return {blend(rgb(0x4F3320), rgb(0x7C5636), 0.35F + 0.35F * ring + 0.35F * fibre), 0.0004F * (ring + fibre),
            0.5F - 0.12F * fibre};
}

Paint hammeredMetal(vec2 uv) {
    const vec2 fromDent = uv - shardAt(uv, 10).center;
    const float tarnish = ramp(-0.1, 0.9, clouds(uv));
    return {vec3(1 - 0.35F * tarnish), 0.04F * dot(fromDent, fromDent), 0.6F + 0.4F * tarnish};
}

Paint weave(vec2 uv) {
    const float thread = std::sin(uv.x * 24 * kTurn) * std::sin(uv.y * 24 * kTurn);
    const float slub = clouds(uv * vec2(1, 6)) + clouds(uv * vec2(6, 1));
    return {vec3(0.82F + 0.05F * thread + 0.07F * slub), 0.0002F * (thread + slub), 0.9};
}

Paint hide(vec2 uv) {
    const float pebble = ramp(0, 0.012, shardAt(uv, 24).edge), scuff = clouds(uv);
    return {vec3(0.72F + 0.1F * pebble + 0.2F * scuff), 0.0002F * pebble + 0.0006F * scuff, 0.5F + 0.12F * scuff};
}

}  // namespace farframe::render::builtin::patterns
