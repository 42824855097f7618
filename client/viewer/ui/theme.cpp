#include "client/viewer/ui/theme.h"

#include <fontconfig/fontconfig.h>
#include <imgui_freetype.h>

#include <array>
#include <cmath>
#include <string>

namespace farframe::viewer {
namespace {

Theme currentTheme;

// Latin, Greek and Cyrillic, punctuation, arrows, and a few signs.
constexpr std::array<ImWchar, 15> kTextGlyphs{0x0020, 0x024F, 0x0370, 0x04FF, 0x2000, 0x2027, 0x2190, 0x2195,
                                              0x2212, 0x2212, 0x2264, 0x2265, 0xFFFD, 0xFFFD, 0};
constexpr std::array<ImWchar, 9> kIconGlyphs{0xF000, 0xF120, 0xF1B2, 0xF1B2, 0xF24D, 0xF24D, 0xF2DC, 0xF2DC, 0};

struct FontFile {
    std::string path;
    std::string family;
    int index = 0;
};

/// The installed font nearest to a fontconfig pattern. The path is empty on a machine with no fonts.
FontFile findFont(const char* name) {
    using Pattern = std::unique_ptr<FcPattern, decltype(&FcPatternDestroy)>;
    const Pattern pattern(FcNameParse(reinterpret_cast<const FcChar8*>(name)), FcPatternDestroy);
    FcConfigSubstitute(nullptr, pattern.get(), FcMatchPattern);
    FcDefaultSubstitute(pattern.get());
    FcResult result{};
    const Pattern match(FcFontMatch(nullptr, pattern.get(), &result), FcPatternDestroy);
    FcBool outline = FcFalse;
    if (!match || FcPatternGetBool(match.get(), FC_OUTLINE, 0, &outline) != FcResultMatch || outline == FcFalse)
        return {};

    const auto property = [&](const char* key) {
        FcChar8* value = nullptr;
        FcPatternGetString(match.get(), key, 0, &value);
        return std::string(value != nullptr ? reinterpret_cast<const char*>(value) : "");
    };
    FontFile file{property(FC_FILE), property(FC_FAMILY)};
    FcPatternGetInteger(match.get(), FC_INDEX, 0, &file.index);
    return file;
}

ImFont* addFont(const FontFile& file, float height) {
    ImFontConfig config;
    config.SizePixels = px(height);
    config.FontNo = file.index;
    ImFontAtlas& atlas = *ImGui::GetIO().Fonts;
    if (file.path.empty()) return atlas.AddFontDefault(&config);
    return atlas.AddFontFromFileTTF(file.path.c_str(), config.SizePixels, &config, kTextGlyphs.data());
}

void mergeIcons(const FontFile& file, float height) {
    if (!currentTheme.hasIcons) return;
    ImFontConfig config;
    config.MergeMode = true;
    config.GlyphMinAdvanceX = px(height);
    ImGui::GetIO().Fonts->AddFontFromFileTTF(file.path.c_str(), px(height), &config, kIconGlyphs.data());
}

void loadFonts() {
    ImFontAtlas& atlas = *ImGui::GetIO().Fonts;
    atlas.Clear();
    atlas.FontBuilderIO = ImGuiFreeType::GetBuilderForFreeType();
    atlas.FontBuilderFlags = ImGuiFreeTypeBuilderFlags_LightHinting;
    // Lines drawn from the atlas need it sampled smoothly, which doubles the cost of all text without a GPU.
    atlas.Flags = ImFontAtlasFlags_NoBakedLines | ImFontAtlasFlags_NoMouseCursors;

    const FontFile regular = findFont("Inter,sans-serif");
    const FontFile icons = findFont("FontAwesome");
    currentTheme.hasIcons = icons.family == "FontAwesome";
    currentTheme.body = addFont(regular, 16);
    mergeIcons(icons, 12);
    currentTheme.small = addFont(regular, 14);
    mergeIcons(icons, 11);
    currentTheme.strong = addFont(findFont("Inter,sans-serif:semibold"), 16);
    currentTheme.mono = addFont(findFont("DejaVu Sans Mono,monospace"), 14);

    uint8_t* pixels = nullptr;
    int width = 0;
    int height = 0;
    atlas.GetTexDataAsRGBA32(&pixels, &width, &height);
    currentTheme.atlas = makeImage(client::Picture{
        static_cast<uint32_t>(width), static_cast<uint32_t>(height), {pixels, pixels + size_t{4} * width * height}});
    atlas.ClearTexData();
}

void setColors(ImGuiStyle& style) {
    const auto set = [&](ImU32 color, std::initializer_list<ImGuiCol> roles) {
        for (const ImGuiCol role : roles) style.Colors[role] = ImGui::ColorConvertU32ToFloat4(color);
    };
    set(0, {ImGuiCol_ScrollbarBg, ImGuiCol_TableRowBg, ImGuiCol_ChildBg});
    set(palette::kText, {ImGuiCol_Text});
    set(palette::kFaint, {ImGuiCol_TextDisabled, ImGuiCol_ScrollbarGrabHovered, ImGuiCol_ScrollbarGrabActive});
    set(palette::kPanel, {ImGuiCol_WindowBg, ImGuiCol_TableHeaderBg});
    set(hexColor(0x1E222A), {ImGuiCol_PopupBg});
    set(palette::kLine, {ImGuiCol_Separator, ImGuiCol_TableBorderLight, ImGuiCol_TableBorderStrong});
    set(palette::kControl, {ImGuiCol_FrameBg, ImGuiCol_Button});
    set(palette::kHovered, {ImGuiCol_FrameBgHovered, ImGuiCol_FrameBgActive, ImGuiCol_ButtonHovered,
                            ImGuiCol_HeaderHovered, ImGuiCol_ScrollbarGrab, ImGuiCol_Border});
    set(palette::kSelected, {ImGuiCol_Header, ImGuiCol_HeaderActive, ImGuiCol_ButtonActive});
    set(palette::kAccent, {ImGuiCol_CheckMark, ImGuiCol_PlotHistogram});
    set(faded(palette::kAccent, 0.35F), {ImGuiCol_SliderGrab, ImGuiCol_TextSelectedBg});
    set(faded(palette::kAccent, 0.7F), {ImGuiCol_SliderGrabActive});
    set(hexColor(0xFFFFFF, 6), {ImGuiCol_TableRowBgAlt});
}

}  // namespace

void applyTheme(float scale) {
    currentTheme.scale = scale;
    loadFonts();

    ImGuiStyle style;
    style.WindowPadding = {10, 8};
    style.FramePadding = {8, 4};
    style.ItemSpacing = {6, 6};
    style.ItemInnerSpacing = {6, 4};
    style.CellPadding = {8, 2};
    style.ScrollbarSize = 10;
    style.GrabMinSize = 6;
    style.WindowBorderSize = 0;
    style.WindowMinSize = {1, 1};
    style.FrameRounding = style.PopupRounding = style.ScrollbarRounding = 4;
    style.GrabRounding = 2;
    style.DisabledAlpha = 0.4F;
    style.ScaleAllSizes(scale);
    setColors(style);
    ImGui::GetStyle() = style;
    ImGui::GetIO().ConfigInputTextCursorBlink = false;
    ImGui::GetIO().MouseDragThreshold = px(4);
}

const Theme& theme() {
    return currentTheme;
}

float px(float length) {
    return std::round(length * currentTheme.scale);
}

glm::vec2 px(float x, float y) {
    return {px(x), px(y)};
}

const char* glyph(Icon icon) {
    return currentTheme.hasIcons ? icon.glyph : icon.plain;
}

}  // namespace farframe::viewer
