#pragma once

#include <imgui.h>

#include "client/viewer/model/image.h"

namespace farframe::viewer {

constexpr ImU32 hexColor(uint32_t rgb, uint32_t alpha = 0xFF) {
    return IM_COL32(rgb >> 16, rgb >> 8 & 0xFF, rgb & 0xFF, alpha);
}

constexpr ImU32 faded(ImU32 color, float opacity) {
    return (color & 0xFFFFFF) | static_cast<ImU32>(opacity * 255) << 24;
}

namespace palette {
inline constexpr ImU32 kWell = hexColor(0x0D0F12);
inline constexpr ImU32 kPanel = hexColor(0x171A1F);
inline constexpr ImU32 kControl = hexColor(0x242932);
inline constexpr ImU32 kHovered = hexColor(0x303743);
inline constexpr ImU32 kLine = hexColor(0x2A303A);
inline constexpr ImU32 kText = hexColor(0xE2E6ED);
inline constexpr ImU32 kMuted = hexColor(0x97A0B0);
inline constexpr ImU32 kFaint = hexColor(0x667082);
inline constexpr ImU32 kAccent = hexColor(0x5CABFF);
inline constexpr ImU32 kValue = hexColor(0xA5D0FF);
inline constexpr ImU32 kSelected = hexColor(0x213A59);
inline constexpr ImU32 kGood = hexColor(0x5FD38D);
inline constexpr ImU32 kWarning = hexColor(0xF2B84B);
inline constexpr ImU32 kError = hexColor(0xFF7070);
}  // namespace palette

/// A glyph of Font Awesome 4, and what stands in for it on a machine without that font.
struct Icon {
    const char* glyph;
    const char* plain;
};

namespace icons {
inline constexpr Icon kPlay{"\uf04b", ">"};
inline constexpr Icon kPause{"\uf04c", "||"};
inline constexpr Icon kStep{"\uf051", ">|"};
inline constexpr Icon kRewind{"\uf048", "|<"};
inline constexpr Icon kFreeze{"\uf2dc", "*"};
inline constexpr Icon kSave{"\uf019", ""};
inline constexpr Icon kTerminal{"\uf120", ""};
inline constexpr Icon kKeyboard{"\uf11c", "?"};
inline constexpr Icon kReset{"\uf0e2", "x"};
inline constexpr Icon kWarning{"\uf071", "!"};
inline constexpr Icon kClose{"\uf00d", "x"};
inline constexpr Icon kCollapsed{"\uf105", "+"};
inline constexpr Icon kExpanded{"\uf107", "-"};
inline constexpr Icon kCopy{"\uf24d", ""};
inline constexpr Icon kHome{"\uf015", "Home"};
inline constexpr Icon kExpand{"\uf0b2", "All"};
inline constexpr Icon kShown{"\uf06e", "o"};
inline constexpr Icon kHidden{"\uf070", "-"};
inline constexpr Icon kMesh{"\uf1b2", ""};
inline constexpr Icon kLight{"\uf0eb", ""};
inline constexpr Icon kCamera{"\uf03d", ""};
inline constexpr Icon kGroup{"\uf114", ""};
}  // namespace icons

struct Theme {
    float scale = 0;
    ImFont* body = nullptr;
    ImFont* strong = nullptr;
    ImFont* small = nullptr;
    ImFont* mono = nullptr;
    bool hasIcons = false;
    Image atlas;
};

/// Loads the fonts and sets Dear ImGui's style. Call it between turns.
void applyTheme(float scale);
const Theme& theme();

/// A length at 96 dpi, in whole physical pixels.
float px(float length);
glm::vec2 px(float x, float y);
const char* glyph(Icon icon);

}  // namespace farframe::viewer
