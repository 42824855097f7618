#include "render/scene/builtin/hall/artwork.h"

#include <algorithm>
#include <array>

namespace farframe::render::builtin::hall::artwork {
namespace {

constexpr vec3 kCobalt = rgb(0x3560D8), kAzure = rgb(0x78B4F0), kRuby = rgb(0xE02C30), kAmber = rgb(0xFFC040),
               kEmerald = rgb(0x48B868), kPearl = rgb(0xF4EED8);
constexpr vec3 kMadder = rgb(0x8E2226), kIndigo = rgb(0x232C50), kOchre = rgb(0xC89C50), kIvory = rgb(0xD8CBA8);

/// The point mirrored into the first half of one of `count` sectors, as in a kaleidoscope.
vec2 folded(vec2 point, int count) {
    const float sector = kTurn / count;
    return polar(length(point), std::abs(std::remainder(std::atan2(point.y, point.x), sector)));
}

float taxicab(vec2 point) {
    return std::abs(point.x) + std::abs(point.y);
}

/// Glass is cut shape by shape, each over the last, with a line of lead around it.
class Glazing {
public:
    Glazing(vec3 color, float toLead) : color_(color), toLead_(toLead) {}

    /// `outside` is the signed distance to the shape.
    void lay(float outside, vec3 color) {
        toLead_ = outside < 0 ? -outside : std::min(toLead_, outside);
        if (outside < 0) color_ = color;
    }

    Paint fired(vec2 uv) const {
        const Shard shard = shardAt(uv, 14);
        const float clear = ramp(0.003, 0.008, toLead_) * (0.35F + 0.65F * ramp(0, 0.004, shard.edge));
        return {color_ * (0.62F + 0.38F * shard.id + 0.12F * clouds(uv)) * clear};
    }

private:
    vec3 color_;
    float toLead_;
};

void layMedallion(Glazing& glass, vec2 p) {
    const float quatrefoil = distance(folded(p, 4), vec2(0.14, 0)) - 0.165F;
    glass.lay(quatrefoil, kPearl);
    glass.lay(quatrefoil + 0.03F, kRuby);
    glass.lay(taxicab(p) - 0.2F, kEmerald);
    glass.lay(length((folded(p, 4) - vec2(0.11, 0)) * vec2(0.45, 1)) - 0.04F, kAmber);
    glass.lay(length(p) - 0.045F, kPearl);
}

/// Robed and haloed, in a pointed oval.
void laySaint(Glazing& glass, vec2 p) {
    const float mandorla = length(vec2(std::abs(p.x) + 0.45F, p.y)) - 0.8F;
    glass.lay(mandorla, kAmber);
    glass.lay(mandorla + 0.035F, kRuby);
    glass.lay(distance(p, vec2(0.01, -0.34)) - 0.115F, kAmber);
    const float sway = p.x - 0.025F * std::sin(7 * p.y);
    const float robe = std::max(length(vec2(sway, 0.33F * (p.y - 0.16F))) - 0.15F, p.y - 0.44F);
    glass.lay(robe, kPearl);
    glass.lay(std::max(robe, p.y - 0.14F - 1.7F * sway), kEmerald);
    glass.lay(std::max(robe, p.y + 0.12F + 1.5F * sway), kAzure);
    glass.lay(length((p - vec2(0.01, -0.325)) * vec2(1, 0.8)) - 0.058F, rgb(0xF4CCB0));
}

}  // namespace

Paint lancetGlass(vec2 uv) {
    const vec2 p(uv.x - 0.5F, 2 * uv.y);
    const float diaper = taxicab(fract(p * 7.0F) - 0.5F) - 0.5F;
    Glazing glass(kCobalt * (diaper < 0 ? 1.2F : 0.7F), std::abs(diaper) / 7);
    layMedallion(glass, p - vec2(0, 0.33));
    laySaint(glass, p - vec2(0, 1.32));
    glass.lay(0.39F - std::abs(p.x), int(p.y * 8) % 4 == 0 ? kAmber : kRuby);
    return glass.fired(p);
}

Paint roseGlass(vec2 uv) {
    const vec2 p = uv - 0.5F, sector = folded(p, 12);
    Glazing glass(kCobalt, 1);
    glass.lay(distance(sector, polar(0.47, kTurn / 24)) - 0.05F, kEmerald);
    glass.lay(length((sector - vec2(0.25, 0)) * vec2(0.36, 1)) - 0.045F, kAzure);
    glass.lay(distance(sector, vec2(0.385, 0)) - 0.085F, kRuby);
    glass.lay(distance(sector, vec2(0.385, 0)) - 0.04F, kAmber);
    glass.lay(length(p) - 0.14F, kRuby);
    glass.lay(distance(folded(p, 6), vec2(0.065, 0)) - 0.04F, kAmber);
    glass.lay(length(p) - 0.035F, kPearl);
    return glass.fired(uv);
}

Paint rug(vec2 uv) {
    const vec2 half(1, 2.5), p = (uv - 0.5F) * 2.0F * half;
    const vec2 toEdges = half - abs(p) - vec2(0, 0.1);
    const float inset = std::min(toEdges.x, toEdges.y);
    const float sprig = taxicab(fract(p * 5.0F) - 0.5F);
    const vec2 star = folded({p.x, std::remainder(p.y, 1.35F)}, 8);
    const float medallion = star.x + 0.9F * star.y;

    vec3 wool = sprig < 0.16F ? kOchre : kMadder;
    if (medallion < 0.56F)
        wool = std::array{kIvory, kMadder, kOchre, kIndigo, kIndigo, kIndigo, kIvory}[int(medallion / 0.0801F)];
    if (inset < 0.34F) wool = sprig < 0.3F && sprig > 0.12F ? kIvory : kIndigo;
    if (std::abs(inset - 0.32F) < 0.022F || std::abs(inset - 0.08F) < 0.022F) wool = kOchre;
    if (inset < 0.058F) wool = kMadder;

    const float moth = clouds(uv * vec2(0.7, 1.7) + 0.3F) + 0.12F + 0.3F * ramp(0.3, 0, inset);
    const bool warp = int(uv.x * 256) % 3 != 0;
    if (toEdges.y < 0) return {.color = kIvory, .alpha = float(warp)};
    wool = blend(wool, rgb(0x8C7C60), 0.7F * ramp(0.48, 0.62, moth)) * (0.9F + 0.2F * clouds(uv * vec2(2, 8)));
    return {.color = wool, .alpha = ramp(0.68, 0.6, moth)};
}

Paint banner(vec2 uv) {
    const vec2 p = (uv - vec2(0.5, 0.38)) * vec2(1, 2.8), arm = folded(p, 4);
    const float hem = (0.86F + 0.28F * std::abs(p.x) - uv.y) * 2.2F;
    const float inset = std::min(0.5F - std::abs(p.x), hem);
    const bool cross = arm.x < 0.3F && arm.y < 0.025F + arm.x * arm.x * 1.1F;
    const bool halo = std::abs(length(p) - 0.19F) < 0.014F;
    const bool lozenge = std::abs(p.y) > 0.45F && inset > 0.14F && taxicab(fract(p * 4.0F + 0.5F) - 0.5F) < 0.2F;
    const bool gilt = cross || halo || lozenge || std::abs(inset - 0.07F) < 0.022F;
    return {.color = (gilt ? kOchre : kMadder) * (1 + 0.15F * clouds(uv)), .alpha = ramp(-0.01, 0.01, hem)};
}

Paint hair(vec2 uv) {
    const float strand = clouds({uv.x, uv.y * 0.02F}), fine = hashed(int(uv.x * 64), 8);
    const float reach = 1 - 0.25F * fine - 1.4F * std::pow(std::abs(2 * uv.x - 1), 4.0F) * fine;
    return {.color = blend(rgb(0x4A2412), rgb(0xA86030), 0.3F + 0.4F * strand + 0.4F * fine),
            .alpha = ramp(0.03, -0.03, uv.y - reach)};
}

Paint coals(vec2 uv) {
    const float heat = ramp(0.014, 0, shardAt(uv, 16).edge) * ramp(-0.7, 0.5, clouds(uv));
    return {blend(rgb(0x240602), rgb(0xFF7018), heat * heat)};
}

Paint stain(vec2 uv) {
    const float soak = 1 - 2.6F * distance(uv, vec2(0.5)) + 0.22F * clouds(uv);
    return {.color = rgb(0x23241A), .alpha = 0.7F * ramp(0, 0.35, soak)};
}

Paint blood(vec2 uv) {
    const float fromMiddle = distance(uv, vec2(0.5));
    const Shard drop = shardAt(uv, 12);
    const float pool = ramp(0.2, 0.185, fromMiddle + 0.09F * clouds(uv * 0.5F));
    const float spatter = ramp(0.004, -0.004, distance(uv, drop.center) - 0.11F * drop.id * (0.42F - fromMiddle));
    return {.color = rgb(0x5A0808), .alpha = 0.95F * std::max(pool, spatter)};
}

Paint inlay(vec2 uv) {
    const vec2 p = uv - 0.5F, point = folded(p, 16);
    const float radius = length(p);
    const float rings = std::min(std::abs(radius - 0.48F), std::abs(radius - 0.385F)) - 0.006F;
    const float lozenges = taxicab((point - vec2(0.432, 0)) * vec2(1, 0.45)) - 0.03F;
    return {.color = rgb(0xE8C078), .alpha = ramp(0.003, -0.003, std::min(rings, lozenges))};
}

}  // namespace farframe::render::builtin::hall::artwork
