#include "client/viewer/model/setting_values.h"

#include <glm/geometric.hpp>

#include "tests/client/viewer/messages.h"

namespace farframe::viewer {
namespace {

TEST(SettingValues, AreGroupedByEffect) {
    const auto schema = parsed<v1::ListSettingsResponse>(R"(
        settings { name: "mist.depth" } settings { name: "speed" } settings { name: "glow.size" } settings { name: "mist" })");
    std::string outline;
    for (const SettingGroup& group : groupSettings(schema)) {
        outline += "[" + group.effect + "]";
        for (const v1::Setting* setting : group.settings) outline += setting->name() + " ";
    }
    EXPECT_EQ(outline, "[]speed [glow]glow.size [mist]mist mist.depth ");
}

TEST(SettingValues, HaveTitlesForPeople) {
    EXPECT_EQ(titleOf("near_tiles.size"), "Near tiles size");
    EXPECT_EQ(titleOf("target_fps"), "Target FPS");
}

TEST(SettingValues, ADirectionSurvivesItsWidget) {
    EXPECT_LT(glm::distance(anglesOf({1, 1, 0}), glm::vec2(90, 45)), 1e-4);
    const glm::vec3 direction = parseNumbers("-0.45, 0.75,5e-1");
    EXPECT_EQ(direction, glm::vec3(-0.45F, 0.75F, 0.5F));
    EXPECT_LT(glm::distance(parseNumbers(formatNumbers(directionAt(anglesOf(direction)))), glm::normalize(direction)),
              1e-4);
}

}  // namespace
}  // namespace farframe::viewer
