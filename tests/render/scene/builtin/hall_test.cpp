#include <gmock/gmock.h>

#include <bit>

#include "render/base/error.h"
#include "render/scene/builtin/builtin.h"
#include "render/scene/builtin/kit/numbers.h"
#include "tests/render/scene/builtin/placed_scene.h"

namespace farframe::render {
namespace {

const std::vector<std::byte>& hallFile() {
    static const std::vector<std::byte> file = generateBuiltinScene(builtinScenes().front().name);
    return file;
}

const PlacedScene& placedHall() {
    static const PlacedScene hall(hallFile());
    return hall;
}

/// The static triangles, for casting rays at.
class HallSurfaces {
public:
    explicit HallSurfaces(const PlacedScene& hall) {
        for (uint index = 0; index < hall.scene.nodes.size(); ++index) {
            const Node& node = hall.scene.nodes[index];
            if (!node.mesh || node.skin || node.decalDepth) continue;
            Object& object = objects_.emplace_back(Object{hall.bounds(index)});
            const mat4 worldFromNode(hall.pose.worldFromNode(index));
            for (const Primitive& primitive : hall.scene.meshes[*node.mesh].primitives) {
                for (const uint i : primitive.indices)
                    object.corners.emplace_back(worldFromNode * vec4(primitive.positions[i], 1));
            }
        }
    }

    /// Whether the segment meets a triangle (Möller and Trumbore 1997).
    bool blocks(vec3 from, vec3 to) const {
        for (const auto& [box, corners] : objects_) {
            if (!crosses(box, from, to)) continue;
            for (size_t i = 0; i < corners.size(); i += 3) {
                const vec3 a = corners[i + 1] - corners[i], b = corners[i + 2] - corners[i], offset = from - corners[i];
                const vec3 p = cross(to - from, b), q = cross(offset, a);
                const vec3 uvt = vec3(dot(offset, p), dot(to - from, q), dot(b, q)) / dot(a, p);
                if (uvt.x >= 0 && uvt.y >= 0 && uvt.x + uvt.y <= 1 && uvt.z > 0 && uvt.z < 1) return true;
            }
        }
        return false;
    }

private:
    struct Object {
        Bounds box;
        std::vector<vec3> corners;
    };
    std::vector<Object> objects_;
};

TEST(BuiltinScenes, AnUnknownNameSuggestsTheNearest) {
    EXPECT_THAT([] { generateBuiltinScene("hal"); }, testing::ThrowsMessage<Error>(testing::HasSubstr("hall")));
}

TEST(Hall, IsTheSameEachTime) {
    EXPECT_TRUE(generateBuiltinScene("hall") == hallFile());
}

TEST(Hall, ImportsCleanlyWithinItsBudget) {
    const PlacedScene& hall = placedHall();
    EXPECT_THAT(hall.scene.warnings, testing::IsEmpty());
    EXPECT_LE(hall.countTriangles(), 150'000);
    EXPECT_LE(hall.scene.materials.size(), 26);
    for (const Texture& texture : hall.scene.textures) {
        for (const uint side : {texture.size.x, texture.size.y})
            EXPECT_TRUE(std::has_single_bit(side) && side <= 512) << texture.name;
    }
}

TEST(Hall, UsesEveryExtra) {
    const PlacedScene& hall = placedHall();
    for (const auto kind :
         {SurfaceKind::skin, SurfaceKind::hair, SurfaceKind::leather, SurfaceKind::wax, SurfaceKind::water}) {
        EXPECT_GT(std::ranges::count(hall.scene.materials, kind, &Material::surface), 0);
    }
    for (const auto kind : {EmitterKind::embers, EmitterKind::smoke, EmitterKind::drips}) {
        EXPECT_GT(hall.countNodes([&](const Node& node) { return node.emitter && node.emitter->kind == kind; }), 0);
    }
    for (const auto role :
         {ShadowRole::hiddenCaster, ShadowRole::bakedReceiver, ShadowRole::minorCharacter, ShadowRole::background}) {
        EXPECT_GT(hall.countNodes([&](const Node& node) { return node.shadowRole == role; }), 0);
    }
    EXPECT_GT(hall.countNodes([](const Node& node) { return node.decalDepth.has_value(); }), 0);
    EXPECT_GT(hall.countNodes([](const Node& node) { return node.floats; }), 0);
    EXPECT_GE(hall.countNodes([](const Node& node) { return node.flicker > 0; }), 24);
    EXPECT_EQ(hall.countLights(LightType::directional), 1);
    EXPECT_GT(hall.countLights(LightType::spot), 0);
}

TEST(Hall, HasNoGapToTheSky) {
    const HallSurfaces surfaces(placedHall());
    builtin::Dice dice(0);
    for (int ray = 0; ray < 10'000; ++ray) {
        const vec3 from =
            ray % 2 == 0 ? vec3(0, 7, 11) + dice.within({3, 4, 10}) : vec3(2.5, 2, 11) + dice.within({9.5, 1, 10});
        const vec3 direction = normalize(dice.within(vec3(1)));
        ASSERT_TRUE(surfaces.blocks(from, from + direction * 50.0F)) << "ray " << ray;
    }
}

TEST(Hall, ThePaintedShadowIsTheHiddenCasters) {
    const PlacedScene& hall = placedHall();
    const Bounds caster = hall.bounds(hall.find("stone cross stand-in"));
    const vec3 towardSun = hall.pose.worldFromNode(hall.find("sun"))[2];
    const Primitive& floor = hall.scene.meshes[*hall.scene.nodes[hall.find("baked floor")].mesh].primitives[0];
    int shaded = 0;
    for (size_t i = 0; i < floor.positions.size(); ++i) {
        if (floor.colors[i].r > 0.3F) continue;
        ++shaded;
        EXPECT_TRUE(crosses(caster, floor.positions[i], floor.positions[i] + 10.0F * towardSun));
    }
    EXPECT_GT(shaded, 50);
}

TEST(Hall, ItsClipEndsAsItBegan) {
    const PlacedScene& hall = placedHall();
    const Clip& clip = hall.scene.clips.at(0);
    const auto movementBy = [&](double time) {
        Pose pose(hall.scene);
        pose.set(&clip, time);
        double farthest = 0;
        for (uint node = 0; node < hall.scene.nodes.size(); ++node) {
            farthest =
                std::max(farthest, length((pose.worldFromNode(node) - hall.pose.worldFromNode(node)) * dvec4(1)));
        }
        return farthest;
    };
    EXPECT_GT(movementBy(clip.duration / 4), 0.5);
    EXPECT_LT(movementBy(clip.duration - 1e-4), 1e-3);
}

}  // namespace
}  // namespace farframe::render
