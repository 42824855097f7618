#include <array>

#include "client/viewer/ui/ui.h"

namespace farframe::viewer {
namespace {

struct TabPage {
    Tab tab;
    const char* name;
    void (*draw)(Ui&);
};

constexpr std::array<TabPage, 6> kTabPages{{
    {Tab::buffer, "Buffer", drawBufferTab},
    {Tab::pixel, "Pixel", drawPixelTab},
    {Tab::compare, "Compare", drawCompareTab},
    {Tab::settings, "Settings", drawSettingsTab},
    {Tab::scene, "Scene", drawSceneTab},
    {Tab::frame, "Frame", drawFrameTab},
}};

void drawTabStrip(Ui& ui, const Rect& strip) {
    const Region region("tabs", strip, vec2(0), ImGuiWindowFlags_NoScrollbar);
    float labels = 0;
    for (const TabPage& page : kTabPages) labels += textSize(page.name).x;
    const float gap = (strip.size().x - px(12) - labels) / kTabPages.size();

    paintBox({strip.at({0, 1}) - vec2(0, 1), strip.max}, palette::kLine);
    ImGui::SetCursorPosX(px(6));
    for (const TabPage& page : kTabPages) {
        if (ImGui::InvisibleButton(page.name,
                                   {std::max(std::round(textSize(page.name).x + gap), 1.0F), strip.size().y})) {
            ui.pick(page.tab);
        }
        const Rect item = lastItem();
        const bool lit = ui.tab == page.tab;
        paintText(item.centre(), page.name, {lit || ImGui::IsItemHovered() ? palette::kText : palette::kMuted},
                  vec2(0.5F), item.size().x + 1);
        if (lit) paintBox({item.at({0, 1}) + px(4, -2), item.max - px(4, 0)}, palette::kAccent);
        ImGui::SameLine(0, 0);
    }
}

}  // namespace

void drawInspector(Ui& ui, const Rect& area) {
    const Rect strip{area.min, {area.max.x, area.min.y + px(38)}};
    drawTabStrip(ui, strip);
    const TabPage& page = kTabPages[static_cast<size_t>(ui.tab)];
    const Region region(page.name, {strip.at({0, 1}), area.max}, px(14, 12));
    if (ui.work.frame().has_info()) page.draw(ui);
}

}  // namespace farframe::viewer
