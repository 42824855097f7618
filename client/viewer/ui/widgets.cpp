#include "client/viewer/ui/widgets.h"

#include <fmt/format.h>
#include <imgui_stdlib.h>

#include <algorithm>
#include <cmath>
#include <glm/common.hpp>

#include "client/library/support/text.h"

namespace farframe::viewer {
namespace {

constexpr ImGuiWindowFlags kFixedWindow = ImGuiWindowFlags_NoTitleBar | ImGuiWindowFlags_NoResize |
                                          ImGuiWindowFlags_NoMove | ImGuiWindowFlags_NoFocusOnAppearing;
constexpr float kLabelShare = 0.4F;
constexpr double kTooltipDelay = 0.4;

ImFont& fontOf(Ink ink) {
    return ink.font != nullptr ? *ink.font : *theme().body;
}

bool pointerRests() {
    static vec2 position;
    static double since = 0;
    if (std::exchange(position, ImGui::GetMousePos()) != vec2(ImGui::GetMousePos())) since = ImGui::GetTime();
    return ImGui::GetTime() - since > kTooltipDelay && !ImGui::IsAnyMouseDown();
}

/// Paints a name in the left column, and moves on to the right one.
void leftColumn(std::string_view name, ImU32 color, float height) {
    const float width =
        std::floor((ImGui::GetWindowContentRegionMax().x - ImGui::GetWindowContentRegionMin().x) * kLabelShare);
    ImGui::Dummy({width, height});
    paintText(lastItem().at({0, 0.5F}), name, {color}, {0, 0.5F}, width - px(6));
    ImGui::SameLine(0, 0);
}

}  // namespace

Region::Region(const char* id, const Rect& rect, vec2 padding, ImGuiWindowFlags flags) {
    ImGui::SetNextWindowPos(rect.min);
    ImGui::SetNextWindowSize(glm::max(rect.size(), 1.0F));
    ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, padding);
    // The canvas is cleared to the panels' colour, which is cheaper than drawing it.
    ImGui::Begin(id, nullptr,
                 flags | kFixedWindow | ImGuiWindowFlags_NoBackground | ImGuiWindowFlags_NoBringToFrontOnFocus);
    ImGui::PopStyleVar();
}

Card::Card(const char* id, vec2 position, vec2 pivot, vec2 padding, ImGuiWindowFlags flags) {
    ImGui::SetNextWindowPos(position, ImGuiCond_Always, pivot);
    ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, padding);
    ImGui::PushStyleVar(ImGuiStyleVar_WindowRounding, px(8));
    ImGui::PushStyleVar(ImGuiStyleVar_WindowBorderSize, 1);
    ImGui::Begin(id, nullptr, flags | kFixedWindow | ImGuiWindowFlags_AlwaysAutoResize);
    ImGui::PopStyleVar(3);
}

std::string IdScope::fence(std::string_view text) {
    std::string label = client::printable(text);
    for (size_t at = 0; (at = label.find("##", at)) != std::string::npos;) label.insert(at + 1, "\u200B");
    return label;
}

vec2 textSize(std::string_view text, Ink ink) {
    const std::string shown = client::printable(text);
    return fontOf(ink).CalcTextSizeA(fontOf(ink).FontSize, FLT_MAX, 0, shown.c_str());
}

void paintText(vec2 position, std::string_view text, Ink ink, vec2 pivot, float room) {
    const ImFont& font = fontOf(ink);
    std::string shown = client::printable(text);
    vec2 size = font.CalcTextSizeA(font.FontSize, FLT_MAX, 0, shown.c_str());
    if (size.x > room) {
        const char* end = shown.c_str();
        font.CalcTextSizeA(font.FontSize, room - textSize("…", ink).x, 0, shown.c_str(), nullptr, &end);
        shown = shown.substr(0, end - shown.c_str()) + "…";
        size.x = room;
    }
    ImGui::GetWindowDrawList()->AddText(&font, font.FontSize, glm::round(position - size * pivot),
                                        ImGui::GetColorU32(ink.color), shown.c_str());
}

void paintBox(const Rect& rect, ImU32 color, float rounding) {
    ImGui::GetWindowDrawList()->AddRectFilled(rect.min, rect.max, color, rounding);
}

void paintOutline(const Rect& rect, ImU32 color, float thickness) {
    const Rect inner{rect.min + thickness, rect.max - thickness};
    paintBox({rect.min, {rect.max.x, inner.min.y}}, color);
    paintBox({{rect.min.x, inner.max.y}, rect.max}, color);
    paintBox({{rect.min.x, inner.min.y}, {inner.min.x, inner.max.y}}, color);
    paintBox({{inner.max.x, inner.min.y}, {rect.max.x, inner.max.y}}, color);
}

void paintMarker(const Rect& rect) {
    paintOutline({rect.min - px(3), rect.max + px(3)}, hexColor(0, 0xB0), px(4));
    paintOutline({rect.min - px(2), rect.max + px(2)}, palette::kWarning, px(2));
}

Rect paintChip(vec2 position, std::string_view text, Ink ink, vec2 pivot) {
    const vec2 size(std::ceil(textSize(text, ink).x) + px(16), px(24));
    const vec2 corner = glm::round(position - size * pivot);
    const Rect plate{corner, corner + size};
    paintBox(plate, faded(palette::kWell, 0.85F), px(5));
    paintText(plate.centre(), text, ink, vec2(0.5F));
    return plate;
}

Rect lastItem() {
    return {ImGui::GetItemRectMin(), ImGui::GetItemRectMax()};
}

float roomLeft() {
    return std::max(ImGui::GetContentRegionAvail().x, 1.0F);
}

Rect reserve(float height) {
    ImGui::Dummy({roomLeft(), height});
    return lastItem();
}

void text(std::string_view content, Ink ink) {
    const float room = roomLeft();
    ImGui::Dummy({std::min(std::ceil(textSize(content, ink).x), room), ImGui::GetTextLineHeight()});
    paintText(lastItem().at({0, 0.5F}), content, ink, {0, 0.5F}, room);
}

void paragraph(std::string_view content, Ink ink) {
    ImGui::PushFont(&fontOf(ink));
    ImGui::PushStyleColor(ImGuiCol_Text, ink.color);
    ImGui::TextWrapped("%s", client::printable(content).c_str());
    ImGui::PopStyleColor();
    ImGui::PopFont();
}

void warning(std::string_view sentence) {
    text(glyph(icons::kWarning), {palette::kWarning});
    ImGui::SameLine();
    paragraph(sentence, {});
}

void heading(std::string_view title) {
    if (ImGui::GetCursorPosY() > px(16)) {
        const Rect gap = reserve(px(9));
        const float y = std::round(gap.centre().y);
        paintBox({{gap.min.x, y}, {gap.max.x, y + 1}}, palette::kLine);
    }
    text(title, strong());
}

void fieldLabel(std::string_view name, std::string_view help, ImU32 color, float spare) {
    leftColumn(name, color, ImGui::GetFrameHeight());
    if (!help.empty()) tooltip(help);
    ImGui::SetNextItemWidth(std::max(roomLeft() - spare, 1.0F));
}

void fact(std::string_view name, std::string_view value, Ink ink) {
    leftColumn(name, palette::kMuted, ImGui::GetTextLineHeight());
    if (textSize(value, ink).x <= roomLeft()) return text(value, ink);
    paragraph(value, ink);
}

void tooltip(std::string_view help, std::string_view title) {
    if (help.empty() && title.empty()) return;
    if (!ImGui::IsItemHovered(ImGuiHoveredFlags_AllowWhenDisabled) || !pointerRests()) return;
    ImGui::PushStyleVar(ImGuiStyleVar_Alpha, 1);
    ImGui::BeginTooltip();
    ImGui::PushTextWrapPos(px(340));
    if (!title.empty()) {
        ImGui::PushFont(theme().strong);
        ImGui::TextUnformatted(client::printable(title).c_str());
        ImGui::PopFont();
    }
    if (!help.empty()) ImGui::TextUnformatted(client::printable(help).c_str());
    ImGui::PopTextWrapPos();
    ImGui::EndTooltip();
    ImGui::PopStyleVar();
}

bool button(std::string_view label, std::string_view help, bool lit, float width) {
    ImGui::PushStyleColor(ImGuiCol_Button, lit ? palette::kSelected : palette::kControl);
    ImGui::PushStyleColor(ImGuiCol_ButtonHovered, lit ? palette::kSelected : palette::kHovered);
    ImGui::PushStyleColor(ImGuiCol_Text, lit ? palette::kValue : palette::kText);
    const bool pressed = ImGui::Button(IdScope::fence(label).c_str(), {width, 0});
    ImGui::PopStyleColor(3);
    tooltip(help);
    return pressed;
}

bool button(Icon icon, std::string_view label, std::string_view help, bool lit) {
    const std::string_view sign = glyph(icon);
    return button(fmt::format("{}{}{}", sign, sign.empty() || label.empty() ? "" : "  ", label), help, lit);
}

bool quietButton(Icon icon, std::string_view help) {
    const bool pressed = ImGui::InvisibleButton(icon.glyph, {px(20), ImGui::GetFrameHeight()});
    paintText(lastItem().centre(), glyph(icon), {ImGui::IsItemHovered() ? palette::kText : palette::kMuted},
              vec2(0.5F));
    tooltip(help);
    return pressed;
}

bool row(std::string_view id, float height, bool selected) {
    const bool pressed = ImGui::InvisibleButton(IdScope::fence(id).c_str(), {roomLeft(), height});
    if (selected || ImGui::IsItemHovered())
        paintBox(lastItem(), selected ? palette::kSelected : palette::kControl, px(5));
    return pressed;
}

std::optional<int> segmented(std::span<const std::string> labels, int current, float width) {
    std::optional<int> chosen;
    const auto count = static_cast<float>(labels.size());
    ImGui::PushStyleVar(ImGuiStyleVar_FramePadding, vec2(0, ImGui::GetStyle().FramePadding.y));
    for (int i = 0; i < std::ssize(labels); ++i) {
        if (i > 0) ImGui::SameLine(0, px(2));
        if (button(labels[i], {}, i == current, std::floor((width - px(2) * (count - 1)) / count))) chosen = i;
    }
    ImGui::PopStyleVar();
    return chosen;
}

std::optional<int> dropDown(const char* id, std::string_view current, std::span<const std::string> choices) {
    const vec2 corner = ImGui::GetCursorScreenPos();
    const Rect box{corner, corner + vec2(ImGui::CalcItemWidth(), ImGui::GetFrameHeight())};
    std::optional<int> chosen;
    if (ImGui::BeginCombo(id, "", ImGuiComboFlags_NoArrowButton | ImGuiComboFlags_HeightLarge)) {
        for (int i = 0; i < std::ssize(choices); ++i) {
            ImGui::PushID(i);
            if (ImGui::Selectable(IdScope::fence(choices[i]).c_str(), choices[i] == current)) chosen = i;
            if (choices[i] == current) ImGui::SetItemDefaultFocus();
            ImGui::PopID();
        }
        ImGui::EndCombo();
    }
    paintText(box.at({0, 0.5F}) + px(8, 0), current, {}, {0, 0.5F}, box.size().x - px(28));
    paintText(box.at({1, 0.5F}) - px(6, 0), glyph(icons::kExpanded), {palette::kMuted}, {1, 0.5F});
    return chosen;
}

bool filterBox(const char* hint, std::string& filter) {
    ImGui::SetNextItemWidth(roomLeft());
    return ImGui::InputTextWithHint("##filter", hint, &filter,
                                    ImGuiInputTextFlags_EnterReturnsTrue | ImGuiInputTextFlags_AutoSelectAll);
}

void focusNextItem() {
    ImGui::SetWindowFocus();  // Dear ImGui 1.90.1 looks only in the window that has the focus
    ImGui::SetKeyboardFocusHere();
}

bool matches(std::string_view text, std::string_view filter) {
    const auto lower = [](unsigned char c) { return std::tolower(c); };
    return filter.empty() || !std::ranges::search(text, filter, {}, lower, lower).empty();
}

std::string formatCount(double count) {
    if (count != std::floor(count) || std::abs(count) > 1e15) return fmt::format("{:.4g}", count);
    std::string digits = fmt::format("{:.0f}", std::abs(count));
    for (auto at = std::ssize(digits) - 3; at > 0; at -= 3) digits.insert(at, ",");
    return count < 0 ? "-" + digits : digits;
}

std::string formatMs(double milliseconds) {
    return fmt::format("{:.{}f} ms", milliseconds, milliseconds < 10 ? 2 : milliseconds < 100 ? 1 : 0);
}

std::string formatSize(const v1::Size& size) {
    return fmt::format("{} × {}", size.width(), size.height());
}

}  // namespace farframe::viewer
