#include "client/viewer/model/setting_values.h"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <cmath>
#include <glm/trigonometric.hpp>
#include <map>
#include <set>
#include <utility>

namespace farframe::viewer {

std::vector<SettingGroup> groupSettings(const v1::ListSettingsResponse& schema) {
    std::map<std::string, std::vector<const v1::Setting*>> byEffect;
    for (const v1::Setting& setting : schema.settings()) {
        const size_t dot = setting.name().find('.');
        if (dot != std::string::npos) byEffect[setting.name().substr(0, dot)].push_back(&setting);
    }
    for (const v1::Setting& setting : schema.settings()) {
        if (const auto effect = byEffect.find(setting.name()); effect != byEffect.end()) {
            effect->second.insert(effect->second.begin(), &setting);
        } else if (setting.name().find('.') == std::string::npos) {
            byEffect[""].push_back(&setting);
        }
    }
    std::vector<SettingGroup> groups;
    groups.reserve(byEffect.size());
    for (auto& [effect, settings] : byEffect) groups.push_back({effect, std::move(settings)});
    return groups;
}

void SettledSettings::note(const v1::Frame& frame, const v1::Description& description, const v1::View& wanted) {
    const bool adapted = !frame.adaptation().quality_steps().empty();
    if (std::exchange(pipeline_, description.pipeline()) != description.pipeline() || !adapted)
        ignored_ = {description.ignored_settings().begin(), description.ignored_settings().end()};
    if (adapted || frame.stand_in()) return;
    for (const auto& [name, value] : description.settings()) {
        if (!wanted.settings().contains(name)) values_[name] = value;
    }
}

const std::string* SettledSettings::valueOf(const std::string& name) const {
    const auto found = values_.find(name);
    return found == values_.end() ? nullptr : &found->second;
}

std::string titleOf(std::string_view name) {
    static const std::set<std::string_view> kAcronyms{"ao",  "dof", "esm", "ev",  "fps", "fxaa", "gi",
                                                      "hdr", "lod", "pvs", "ssr", "taa", "uv"};
    std::string title;
    while (!name.empty()) {
        const std::string_view word = name.substr(0, name.find_first_of("._"));
        name.remove_prefix(std::min(word.size() + 1, name.size()));
        for (const unsigned char letter : word) {
            title += static_cast<char>(title.empty() || kAcronyms.contains(word) ? std::toupper(letter) : letter);
        }
        if (!name.empty()) title += ' ';
    }
    return title;
}

glm::vec3 parseNumbers(std::string_view text) {
    glm::vec3 numbers(0);
    for (int i = 0; i < 3; ++i) {
        text.remove_prefix(std::min(text.find_first_not_of(" +"), text.size()));
        std::from_chars(text.begin(), text.end(), numbers[i]);
        const size_t comma = text.find(',');
        if (comma == std::string_view::npos) break;
        text.remove_prefix(comma + 1);
    }
    return numbers;
}

std::string formatNumbers(glm::vec3 numbers) {
    return fmt::format("{:.5g},{:.5g},{:.5g}", numbers.x, numbers.y, numbers.z);
}

glm::vec2 anglesOf(glm::vec3 direction) {
    return glm::degrees(
        glm::vec2(std::atan2(direction.x, direction.z), std::atan2(direction.y, std::hypot(direction.x, direction.z))));
}

glm::vec3 directionAt(glm::vec2 angles) {
    const glm::vec2 sine = glm::sin(glm::radians(angles));
    const glm::vec2 cosine = glm::cos(glm::radians(angles));
    return {sine.x * cosine.y, sine.y, cosine.x * cosine.y};
}

}  // namespace farframe::viewer
