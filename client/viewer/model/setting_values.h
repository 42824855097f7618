#pragma once

#include <glm/vec2.hpp>
#include <glm/vec3.hpp>
#include <map>
#include <set>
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

/// The settings as the server has them when its governor gives nothing up, so that the panel stays still in a drag.
class SettledSettings {
public:
    /// `wanted` is the view that the frame was asked for with.
    void note(const v1::Frame& frame, const v1::Description& description, const v1::View& wanted);

    /// Of a setting that the user leaves alone. Null if no frame has shown it.
    const std::string* valueOf(const std::string& name) const;
    /// Whether the pipeline pays no heed to it, as things are set.
    bool isIgnored(const std::string& name) const { return ignored_.contains(name); }

private:
    std::map<std::string, std::string> values_;
    std::set<std::string> ignored_;
    std::string pipeline_;
};

/// "near_tiles" as "Near tiles".
std::string titleOf(std::string_view name);

/// Up to three numbers with commas between. What is missing or unreadable is 0.
glm::vec3 parseNumbers(std::string_view text);
std::string formatNumbers(glm::vec3 numbers);

/// Azimuth, from +Z toward +X, and elevation, in degrees.
glm::vec2 anglesOf(glm::vec3 direction);
glm::vec3 directionAt(glm::vec2 angles);

}  // namespace farframe::viewer
