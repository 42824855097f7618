#include "render/scene/builtin/city/catalogue.h"
#include "render/scene/builtin/kit/patterns.h"

namespace farframe::render::builtin::city {
namespace {

/// Shelves of goods under strip lights.
vec3 shopInterior(vec2 p, int room) {
    const vec3 light = room % 2 == 0 ? rgb(0xFFD9A0) : rgb(0xD8ECF0);
    const ivec2 slot(p * vec2(14, 6));
    const float id = hashed(slot.x + 20 * room, slot.y), aboveShelf = 1 - glm::fract(p.y * 6);
    if (slot.y == 0) return light;
    if (aboveShelf < 0.12F) return light * 0.06F;
    const vec3 goods = vec3(id, hashed(slot.y, slot.x), glm::fract(7 * id)) * 0.3F + 0.04F;
    return light * (aboveShelf < 0.25F + 0.5F * id ? goods : vec3(0.75F - 0.5F * p.y));
}

/// A lamp's glow on a wall, between curtains or below a blind.
vec3 livingRoom(vec2 p, int room) {
    constexpr std::array kLamps{rgb(0xFFC078), rgb(0xFFDCA8), rgb(0xF8A860), rgb(0xB8CCF0)};
    const vec3 glow = kLamps[room] * (0.18F + 0.7F * bell(distance(p, vec2(0.3F + 0.13F * room, 0.3)), 0.4));
    if (room == 1) return glow * (p.y < 0.45F ? 0.45F + 0.2F * std::sin(p.y * 110) : 1);
    const bool curtain = std::abs(p.x - 0.5F) > 0.14F + 0.2F * p.y;
    return curtain ? glow * rgb(0xC89878) * (0.8F + 0.25F * std::sin(p.x * 70)) : glow;
}

Paint roomViews(vec2 uv) {
    const int room = int(uv.x * kRooms);
    const vec2 p(glm::fract(uv.x * kRooms), uv.y);
    if (room < kDarkRooms) return {livingRoom(p, room) * vec3(0.006, 0.01, 0.02)};
    return {room < kDarkRooms + kLitRooms ? livingRoom(p, room - kDarkRooms) : shopInterior(p, room)};
}

}  // namespace

Materials addMaterials(GltfWriter& gltf) {
    const auto textured = [&](const char* name, float tileSize, const Pattern& pattern) {
        return gltf.addMaterial({name, gltf.addMaps(name, paintRelief(256, tileSize, pattern))});
    };
    const auto glowing = [&](const char* name, vec3 radiance) {
        return gltf.addMaterial({.name = name, .color = vec3(0.1), .emissive = radiance});
    };
    return {
        .brick = textured("brick", 2, patterns::brickwork),
        .paving = textured("paving", 3, patterns::paving),
        .asphalt = textured("asphalt", 9, patterns::wetAsphalt),
        .matte = gltf.addMaterial({.name = "matte", .roughness = 0.8}),
        .gloss = gltf.addMaterial({.name = "gloss", .metallic = 0.3, .roughness = 0.22}),
        .iron = gltf.addMaterial({.name = "iron", .color = rgb(0x30363A), .metallic = 0.5, .roughness = 0.45}),
        .rooms = gltf.addMaterial({.name = "rooms",
                                   .maps = gltf.addMaps("rooms", paintColor({512, 64}, roomViews)),
                                   .color = vec3(0.05),
                                   .roughness = 0.1,
                                   .emissive = vec3(1.3)}),
        .leaves = gltf.addMaterial({.name = "leaves", .roughness = 0.6, .doubleSided = true}),
        .lamp = glowing("lamp", {14, 10.5, 6}),
        .tailLight = glowing("tail light", {5, 0.12, 0.06}),
        .neon = {glowing("pink neon", {5, 0.4, 1.4}), glowing("blue neon", {0.3, 2.4, 5}),
                 glowing("amber neon", {5, 2, 0.2})},
    };
}

}  // namespace farframe::render::builtin::city
