#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "client/viewer/model/zoom.h"
#include "client/viewer/ui/theme.h"

// Text given to any of these is shown as it is, whatever it holds: names come from scenes and servers.

namespace farframe::viewer {

using glm::vec2;

/// A fixed part of the window, for as long as this lives.
class Region {
public:
    Region(const char* id, const Rect& rect, vec2 padding, ImGuiWindowFlags flags = 0);
    Region(const Region&) = delete;
    ~Region() { ImGui::End(); }
};

/// A floating box that fits its content. The point `pivot` of it, in shares, is at `position`.
class Card {
public:
    Card(const char* id, vec2 position, vec2 pivot, vec2 padding, ImGuiWindowFlags flags = 0);
    Card(const Card&) = delete;
    ~Card() { ImGui::End(); }
};

/// Keeps the widgets made while it lives apart from others of the same label.
class IdScope {
public:
    explicit IdScope(std::string_view id) { ImGui::PushID(ImGui::GetID(fence(id).c_str())); }
    IdScope(const IdScope&) = delete;
    ~IdScope() { ImGui::PopID(); }

    /// Printable, and without the "##" that Dear ImGui takes for markup in a label.
    static std::string fence(std::string_view text);
};

struct Ink {
    ImU32 color = palette::kText;
    /// Null means the body font.
    ImFont* font = nullptr;
};

inline Ink mono(ImU32 color = palette::kText) {
    return {color, theme().mono};
}
inline Ink smallInk(ImU32 color = palette::kMuted) {
    return {color, theme().small};
}
inline Ink strong(ImU32 color = palette::kText) {
    return {color, theme().strong};
}

vec2 textSize(std::string_view text, Ink ink = {});
/// Draws without taking room. The point `pivot` of the text is at `position`; what is wider than `room` ends in "…".
void paintText(vec2 position, std::string_view text, Ink ink = {}, vec2 pivot = vec2(0), float room = FLT_MAX);
void paintBox(const Rect& rect, ImU32 color, float rounding = 0);
void paintOutline(const Rect& rect, ImU32 color, float thickness = 1);
/// Rings a texel so that it shows on any colour.
void paintMarker(const Rect& rect);
/// Text on a dark plate, for use over the picture. Returns where it went.
Rect paintChip(vec2 position, std::string_view text, Ink ink = {}, vec2 pivot = vec2(0));

Rect lastItem();
float roomLeft();
/// Takes the full width, and returns it to be painted.
Rect reserve(float height);

/// One line, as high as the body font's whatever the ink.
void text(std::string_view content, Ink ink = {});
void paragraph(std::string_view content, Ink ink = {palette::kMuted});
void warning(std::string_view sentence);
void heading(std::string_view title);
/// A name in the left column, with the next widget filling the right but for `spare`.
void fieldLabel(std::string_view name, std::string_view help = {}, ImU32 color = palette::kMuted, float spare = 0);
/// A name and its value, in the same two columns.
void fact(std::string_view name, std::string_view value, Ink ink = {});
/// For the last item, once the pointer rests on it.
void tooltip(std::string_view help, std::string_view title = {});

bool button(std::string_view label, std::string_view help = {}, bool lit = false, float width = 0);
bool button(Icon icon, std::string_view label, std::string_view help, bool lit = false);
/// An icon with no plate behind it.
bool quietButton(Icon icon, std::string_view help);
/// A full-width row that can be clicked. Paint its content into `lastItem()`.
bool row(std::string_view id, float height, bool selected);
/// Each returns the index of what was just chosen.
std::optional<int> segmented(std::span<const std::string> labels, int current, float width);
std::optional<int> dropDown(const char* id, std::string_view current, std::span<const std::string> choices);
bool filterBox(const char* hint, std::string& filter);
void focusNextItem();
/// Whether `text` holds `filter`, in any case.
bool matches(std::string_view text, std::string_view filter);

/// Such as "1,204,500".
std::string formatCount(double count);
std::string formatMs(double milliseconds);
std::string formatSize(const v1::Size& size);

}  // namespace farframe::viewer
