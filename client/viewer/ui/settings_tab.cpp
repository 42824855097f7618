#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <glm/common.hpp>

#include "client/viewer/model/setting_values.h"
#include "client/viewer/ui/ui.h"

namespace farframe::viewer {
namespace {

constexpr std::string_view kAuto = "auto";
constexpr double kWidestSlider = 1e6;

/// The new value as text, if the user has just changed it.
using Edit = std::optional<std::string>;

/// For a length, say, whose scale only the scene knows: a drag changes it in proportion.
Edit editUnbounded(const v1::Setting& setting, const std::string& value) {
    double number = value == kAuto ? 1 : parseNumbers(value).x;
    const double min = setting.min();
    const double max = setting.max();
    const auto speed = static_cast<float>(std::max(std::abs(number), 1e-4) / 100);
    const bool changed =
        ImGui::DragScalar("##value", ImGuiDataType_Double, &number, speed, &min, &max, value == kAuto ? "auto" : "%.4g",
                          ImGuiSliderFlags_AlwaysClamp | ImGuiSliderFlags_NoRoundToFormat);
    tooltip("Drag, or double-click to type.");
    return changed ? Edit(fmt::format("{:.5g}", number)) : std::nullopt;
}

Edit editNumber(const v1::Setting& setting, const std::string& value) {
    const bool automatic = value == kAuto;
    const double number = automatic ? setting.min() : parseNumbers(value).x;
    // A wide range that starts near 0 is used mostly at its low end.
    const double usual = std::max<double>({parseNumbers(setting.default_value()).x, setting.min(), 1});
    const bool wide = setting.min() >= 0 && setting.max() > 20 * usual;
    const ImGuiSliderFlags flags = ImGuiSliderFlags_AlwaysClamp | (wide ? ImGuiSliderFlags_Logarithmic : 0);

    if (setting.type() == v1::Setting::TYPE_INT) {
        int whole = static_cast<int>(number);
        const auto limit = [](double bound) { return static_cast<int>(std::clamp(bound, -1e9, 1e9)); };
        if (!ImGui::SliderInt("##value", &whole, limit(setting.min()), limit(setting.max()), automatic ? "auto" : "%d",
                              flags)) {
            return std::nullopt;
        }
        return std::to_string(whole);
    }
    double edited = number;
    const double min = setting.min();
    const double max = setting.max();
    if (!ImGui::SliderScalar("##value", ImGuiDataType_Double, &edited, &min, &max, automatic ? "auto" : "%.3f",
                             flags)) {
        return std::nullopt;
    }
    return fmt::format("{}", edited);
}

Edit editDirection(const std::string& value) {
    vec2 angles = value == kAuto ? vec2(0, 45) : anglesOf(parseNumbers(value));
    const float half = std::floor((ImGui::CalcItemWidth() - px(2)) / 2);
    const char* format = value == kAuto ? "auto" : "%.0f°";
    ImGui::SetNextItemWidth(half);
    bool changed = ImGui::SliderFloat("##azimuth", &angles.x, -180, 180, format);
    tooltip("Azimuth, from +Z toward +X");
    ImGui::SameLine(0, px(2));
    ImGui::SetNextItemWidth(half);
    changed |= ImGui::SliderFloat("##elevation", &angles.y, -89, 89, format, ImGuiSliderFlags_AlwaysClamp);
    tooltip("Elevation");
    return changed ? Edit(formatNumbers(directionAt(angles))) : std::nullopt;
}

Edit editColor(const v1::Setting& setting, const std::string& value) {
    // The value is linear, and a picker shows what the screen does.
    const auto gamma = [](glm::vec3 color, float power) {
        return glm::vec3(std::pow(color.x, power), std::pow(color.y, power), std::pow(color.z, power));
    };
    glm::vec3 shown = value == kAuto ? glm::vec3(1) : gamma(glm::max(parseNumbers(value), 0.0F), 1 / 2.2F);
    const vec2 size(ImGui::CalcItemWidth(), ImGui::GetFrameHeight());
    const ImVec4 swatch =
        value == kAuto ? ImGui::ColorConvertU32ToFloat4(palette::kControl) : ImVec4(shown.x, shown.y, shown.z, 1);
    if (ImGui::ColorButton("##value", swatch, ImGuiColorEditFlags_NoTooltip | ImGuiColorEditFlags_NoDragDrop, size)) {
        ImGui::OpenPopup("picker");
    }
    if (value == kAuto) paintText(lastItem().centre(), kAuto, {}, vec2(0.5F));
    tooltip(value);
    if (!ImGui::BeginPopup("picker")) return std::nullopt;
    const bool changed =
        ImGui::ColorPicker3("##picker", &shown.x, ImGuiColorEditFlags_NoSidePreview | ImGuiColorEditFlags_DisplayHex);
    ImGui::EndPopup();
    if (!changed) return std::nullopt;
    return formatNumbers(
        glm::clamp(gamma(shown, 2.2F), static_cast<float>(setting.min()), static_cast<float>(setting.max())));
}

Edit editChoice(const v1::Setting& setting, const std::string& value) {
    std::vector<std::string> choices(setting.choices().begin(), setting.choices().end());
    if (setting.type() == v1::Setting::TYPE_BOOL) choices = {"true", "false"};
    if (setting.allows_auto() && std::ranges::find(choices, kAuto) == choices.end())
        choices.emplace(choices.begin(), kAuto);
    const std::optional<int> chosen = dropDown("##value", value, choices);
    return chosen ? Edit(choices[*chosen]) : std::nullopt;
}

Edit editValue(const v1::Setting& setting, const std::string& value) {
    switch (setting.type()) {
        case v1::Setting::TYPE_BOOL:
            if (!setting.allows_auto()) {
                bool on = value == "true";
                return ImGui::Checkbox("##value", &on) ? Edit(on ? "true" : "false") : std::nullopt;
            }
            [[fallthrough]];
        case v1::Setting::TYPE_CHOICE:
            return editChoice(setting, value);
        case v1::Setting::TYPE_INT:
            return editNumber(setting, value);
        case v1::Setting::TYPE_FLOAT:
            return setting.max() - setting.min() < kWidestSlider ? editNumber(setting, value)
                                                                 : editUnbounded(setting, value);
        case v1::Setting::TYPE_DIRECTION:
            return editDirection(value);
        case v1::Setting::TYPE_COLOR:
            return editColor(setting, value);
        default:
            text(value);  // of a type that a newer server has
            return std::nullopt;
    }
}

void drawSetting(Workspace& work, const v1::Setting& setting, const std::string& effect) {
    const IdScope scope(setting.name());
    auto& changed = *work.request.view.mutable_settings();
    const bool own = changed.contains(setting.name());
    const std::string name = effect.empty()             ? titleOf(setting.name())
                             : effect != setting.name() ? titleOf(setting.name().substr(effect.size() + 1))
                             : setting.type() == v1::Setting::TYPE_BOOL ? "Enabled"
                                                                        : "Method";
    const bool ignored = work.settledSettings().isIgnored(setting.name());
    fieldLabel(name, {}, own ? palette::kAccent : ignored ? palette::kFaint : palette::kMuted, px(22));
    tooltip(fmt::format("{} The default is {}.{}", setting.help(), setting.default_value(),
                        ignored ? " It has no effect on this view." : ""),
            setting.name());
    if (const Edit edit = editValue(setting, work.settingValue(setting.name()))) changed[setting.name()] = *edit;
    if (!own) return;
    ImGui::SameLine(ImGui::GetWindowContentRegionMax().x - px(20));
    if (quietButton(icons::kReset, "Back to the scene's value, or the default")) changed.erase(setting.name());
}

bool drawEffectHeader(Ui& ui, const SettingGroup& group) {
    const bool open = ui.openEffects.contains(group.effect) || !ui.settingFilter.empty();
    if (row("effect " + group.effect, px(24), false) && ui.openEffects.erase(group.effect) == 0) {
        ui.openEffects.insert(group.effect);
    }
    const Rect item = lastItem();
    paintText(item.at({0, 0.5F}) + px(2, 0), glyph(open ? icons::kExpanded : icons::kCollapsed), {palette::kMuted},
              {0, 0.5F});
    paintText(item.at({0, 0.5F}) + px(20, 0), titleOf(group.effect), strong(), {0, 0.5F});
    const auto changed = std::ranges::count_if(group.settings, [&](const v1::Setting* setting) {
        return ui.work.request.view.settings().contains(setting->name());
    });
    if (changed > 0) {
        paintText(item.at({1, 0.5F}) - px(6, 0), fmt::format("{} changed", changed), smallInk(palette::kAccent),
                  {1, 0.5F});
    }
    return open;
}

}  // namespace

void drawSettingsTab(Ui& ui) {
    filterBox("Find a setting", ui.settingFilter);
    if (ui.work.request.frozen) paragraph("The frame is frozen: changes show at the next step.", {palette::kAccent});
    const auto isIdle = [&](const v1::Setting& setting) {
        return ui.work.settledSettings().isIgnored(setting.name()) &&
               !ui.work.request.view.settings().contains(setting.name());
    };
    for (SettingGroup& group : groupSettings(ui.work.catalog.settings)) {
        std::erase_if(group.settings, [&](const v1::Setting* setting) {
            if (!ui.settingFilter.empty()) return !matches(setting->name(), ui.settingFilter);
            return !ui.idleSettings && isIdle(*setting);
        });
        if (group.settings.empty() || (!group.effect.empty() && !drawEffectHeader(ui, group))) continue;
        for (const v1::Setting* setting : group.settings) drawSetting(ui.work, *setting, group.effect);
    }
    ImGui::Spacing();
    const auto idle = std::ranges::count_if(ui.work.catalog.settings.settings(), isIdle);
    if (idle > 0 && ui.settingFilter.empty() &&
        button(fmt::format("{} {} without effect", ui.idleSettings ? "Put away" : "Show", idle),
               "Settings of other pipelines, and of effects that are off or that the scene lacks", false, roomLeft())) {
        ui.idleSettings = !ui.idleSettings;
    }
    if (ui.work.request.view.settings().empty()) return;
    if (button("Reset all", {}, false, roomLeft())) ui.work.request.view.clear_settings();
}

}  // namespace farframe::viewer
