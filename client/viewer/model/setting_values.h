#pragma once

#include <glm/vec2.hpp>
#include <glm/vec3.hpp>
#include <string>
#include <string_view>
#include <vector>

#include "farframe/v1/render_service.pb.h"

namespace farframe::viewer {

struct SettingGroup {
    /// Empty for the settings that belong to no effect.
    std::string effect;
    std::vector<const v1::Setting*> settings;
};

/// Those of no effect, then the effects by name. A setting that is named like an effect leads its group.
std::vector<SettingGroup> groupSettings(const v1::ListSettingsResponse& schema);

/// "near_tiles" as "Near tiles".
std::string titleOf(std::string_view name);

/// Up to three numbers with commas between. What is missing or unreadable is 0.
glm::vec3 parseNumbers(std::string_view text);
std::string formatNumbers(glm::vec3 numbers);

/// Azimuth, from +Z toward +X, and elevation, in degrees.
glm::vec2 anglesOf(glm::vec3 direction);
glm::vec3 directionAt(glm::vec2 angles);

}  // namespace farframe::viewer
