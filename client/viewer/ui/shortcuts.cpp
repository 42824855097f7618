#include <algorithm>

#include "client/viewer/model/addresses.h"
#include "client/viewer/ui/actions.h"

namespace farframe::viewer {
namespace {

struct Binding {
    KeyPress press;
    void (*run)(Ui&);
};

/// A line of the key list. The pointer's gestures, and keys that are held, have no bindings.
struct Shortcut {
    const char* keys;
    const char* help;
    std::vector<Binding> bindings;
    bool repeats = false;
};

struct ShortcutGroup {
    const char* title;
    std::vector<Shortcut> shortcuts;
};

template <int kStep>
void walkPasses(Ui& ui) {
    ui.show(neighbouringPass(ui.work.layout(), ui.work.feed.tap.address(), kStep));
}

template <int kStep>
void walkOutputs(Ui& ui) {
    ui.show(neighbouringOutput(ui.work.layout(), ui.work.feed.tap.address(), kStep));
}

template <int kComponent>
void showComponent(Ui& ui) {
    ui.work.feed.tap.mutable_preview()->set_component(kComponent);
}

template <int kRight, int kDown>
void moveProbe(Ui& ui) {
    ui.work.probe.move({kRight, kDown});
}

template <int kQuarters>
void magnify(Ui& ui) {
    ui.magnification = std::clamp(ui.magnification + kQuarters * 0.25F, 0.75F, 3.0F);
}

void toggleKeyList(Ui& ui) {
    ui.keyList = !ui.keyList;
}

void toggleDifference(Ui& ui) {
    Comparison::Display& display = ui.work.comparison.display;
    display = display == Comparison::Display::wipe ? Comparison::Display::difference : Comparison::Display::wipe;
}

void focusPassFilter(Ui& ui) {
    ui.panels = true;
    ui.focus = Ui::Focus::filter;
}

void toggleNodeList(Ui& ui) {
    ui.list = ui.list == List::nodes && ui.panels ? List::passes : List::nodes;
    ui.panels = true;
}

void focusPath(Ui& ui) {
    ui.pick(Tab::scene);
    ui.focus = Ui::Focus::path;
}

/// Undoes the innermost of the states that the viewer can be in.
void backOut(Ui& ui) {
    if (ui.keyList) {
        ui.keyList = false;
    } else if (ui.zoom.magnified()) {
        ui.zoom = {};
    } else if (ui.work.probe.pixel() || ui.work.nodes.selectedId() != 0) {
        ui.work.probe.clear();
        ui.work.nodes.select(0);
    } else if (ui.work.comparison.kind() != Comparison::Kind::none) {
        ui.work.comparison.stop();
    } else {
        ui.work.show(std::string(kFinal));
    }
}

const std::vector<ShortcutGroup>& shortcutGroups() {
    constexpr bool kControl = true;
    constexpr bool kShift = true;
    constexpr bool kRepeats = true;
    static const std::vector<ShortcutGroup> groups{
        {"Camera",
         {{"Drag", "Orbit, or look around when flying"},
          {"Right drag", "Look around"},
          {"Shift + drag", "Pan; so does the middle button"},
          {"Wheel", "Move closer, or set the speed of flight"},
          {"Double click", "Orbit that surface"},
          {"W A S D  Q E", "Move; Shift is faster"},
          {"K", "Freeze culling, to fly out", {{{SDLK_k}, [](Ui& ui) { ui.work.toggleCullingFreeze(); }}}},
          {"C", "Orbit or fly", {{{SDLK_c}, [](Ui& ui) { ui.flying = !ui.flying; }}}},
          {"Home", "Back to the first view", {{{SDLK_HOME}, [](Ui& ui) { ui.work.resetCamera(); }}}},
          {"End", "Show the whole scene", {{{SDLK_END}, frameWholeScene}}}}},
        {"Nodes",
         {{"T", "List nodes or passes", {{{SDLK_t}, toggleNodeList}}},
          {"Z", "Frame the selected node", {{{SDLK_z}, frameSelection}}},
          {"V  Shift + V",
           "Hide or show it; show all",
           {{{SDLK_v}, toggleSelectionVisible}, {{SDLK_v, false, kShift}, [](Ui& ui) { ui.work.nodes.showAll(); }}}},
          {"I", "Isolate it", {{{SDLK_i}, [](Ui& ui) { ui.work.nodes.toggleIsolation(); }}}},
          {"P", "Cut the scene with a plane", {{{SDLK_p}, [](Ui& ui) { ui.work.toggleCut(); }}}}}},
        {"Window",
         {{"H", "Hide or show the panels", {{{SDLK_h}, [](Ui& ui) { ui.panels = !ui.panels; }}}},
          {"F11", "Full screen", {{{SDLK_F11}, [](Ui& ui) { ui.window.toggleFullScreen(); }}}},
          {"Ctrl + plus, minus",
           "Larger or smaller text",
           {{{SDLK_EQUALS, kControl}, magnify<1>},
            {{SDLK_EQUALS, kControl, kShift}, magnify<1>},
            {{SDLK_PLUS, kControl}, magnify<1>},
            {{SDLK_MINUS, kControl}, magnify<-1>}}},
          {"F1  ?", "This list", {{{SDLK_F1}, toggleKeyList}, {{SDLK_SLASH, false, kShift}, toggleKeyList}}},
          {"Ctrl + Q", "Quit", {{{SDLK_q, kControl}, [](Ui& ui) { ui.quit = true; }}}}}},
        {"Time",
         {{"Space", "Play or pause", {{{SDLK_SPACE}, [](Ui& ui) { ui.work.togglePlayback(); }}}},
          {"F", "Freeze the frame, or go on", {{{SDLK_f}, [](Ui& ui) { ui.work.request.frozen ^= true; }}}},
          {"N", "Step one frame on", {{{SDLK_n}, [](Ui& ui) { ui.work.step(); }}}, kRepeats}}},
        {"Buffers",
         {{"↑ ↓", "Previous or next pass", {{{SDLK_UP}, walkPasses<-1>}, {{SDLK_DOWN}, walkPasses<1>}}, kRepeats},
          {"← →", "The pass's other outputs", {{{SDLK_LEFT}, walkOutputs<-1>}, {{SDLK_RIGHT}, walkOutputs<1>}}},
          {"Ctrl + F", "Find a pass, buffer or node", {{{SDLK_f, kControl}, focusPassFilter}}},
          {"1 2 3 4  0",
           "One component, or all",
           {{{SDLK_1}, showComponent<0>},
            {{SDLK_2}, showComponent<1>},
            {{SDLK_3}, showComponent<2>},
            {{SDLK_4}, showComponent<3>},
            {{SDLK_0}, [](Ui& ui) { ui.work.feed.tap.mutable_preview()->clear_component(); }}}},
          {"R", "Fit the range to the values", {{{SDLK_r}, [](Ui& ui) { fitRange(ui, 0); }}}},
          {"M", "Mark NaN and infinity", {{{SDLK_m}, [](Ui& ui) { ui.markNonFinite = !ui.markNonFinite; }}}},
          {"Ctrl + wheel", "Zoom to texels; frozen, the wheel alone"},
          {"Click", "Probe the pixel, and select its node"},
          {"Shift + arrows",
           "Probe its neighbour",
           {{{SDLK_LEFT, false, kShift}, moveProbe<-1, 0>},
            {{SDLK_RIGHT, false, kShift}, moveProbe<1, 0>},
            {{SDLK_UP, false, kShift}, moveProbe<0, -1>},
            {{SDLK_DOWN, false, kShift}, moveProbe<0, 1>}},
           kRepeats},
          {"Esc", "Back out, as far as the final picture", {{{SDLK_ESCAPE}, backOut}}}}},
        {"Compare",
         {{"B", "Keep this buffer as side B", {{{SDLK_b}, compareWithBuffer}}},
          {"Shift + B", "Keep pipeline and settings as side B", {{{SDLK_b, false, kShift}, compareWithSetup}}},
          {"X", "Wipe or difference", {{{SDLK_x}, toggleDifference}}}}},
        {"Files",
         {{"Ctrl + O", "Open a scene or environment", {{{SDLK_o, kControl}, focusPath}}},
          {"Ctrl + S", "Save a dump of every buffer", {{{SDLK_s, kControl}, [](Ui& ui) { ui.work.saveDump(); }}}},
          {"Ctrl + Shift + S",
           "Save this buffer as it is drawn",
           {{{SDLK_s, kControl, kShift}, [](Ui& ui) { ui.work.savePicture(); }}}},
          {"Ctrl + C", "Copy the view as a command", {{{SDLK_c, kControl}, copyDumpCommand}}},
          {"Ctrl + Shift + C", "Copy the pixel's values", {{{SDLK_c, kControl, kShift}, copyProbe}}}}},
    };
    return groups;
}

void listShortcuts(std::span<const ShortcutGroup> groups) {
    ImGui::BeginGroup();
    for (const ShortcutGroup& group : groups) {
        if (&group != groups.data()) ImGui::Dummy(px(0, 6));
        text(group.title, strong());
        for (const Shortcut& shortcut : group.shortcuts) {
            ImGui::Dummy(px(390, 16));
            paintText(lastItem().min, shortcut.keys, {palette::kAccent});
            paintText(lastItem().min + px(130, 0), shortcut.help);
        }
    }
    ImGui::EndGroup();
}

}  // namespace

void runShortcut(Ui& ui, const KeyPress& press, bool repeated) {
    const bool forSpectators = press.key == SDLK_F11 || press.key == SDLK_ESCAPE || press.key == SDLK_q;
    if (ui.watching() && !forSpectators) return;
    for (const ShortcutGroup& group : shortcutGroups()) {
        for (const Shortcut& shortcut : group.shortcuts) {
            const auto binding = std::ranges::find(shortcut.bindings, press, &Binding::press);
            if (binding != shortcut.bindings.end() && (shortcut.repeats || !repeated)) binding->run(ui);
        }
    }
}

void drawKeyList(Ui& ui, const Rect& area) {
    const Card card("keys", area.centre(), vec2(0.5F), px(28, 24));
    ImGui::PushClipRect(area.min, area.max, false);
    paintBox(area, hexColor(0, 0x90));
    const vec2 corner = ImGui::GetWindowPos();
    paintBox({corner, corner + vec2(ImGui::GetWindowSize())}, palette::kControl, px(8));
    ImGui::PopClipRect();

    const std::span groups = shortcutGroups();
    listShortcuts(groups.first(groups.size() / 2));
    ImGui::SameLine(0, px(20));
    listShortcuts(groups.subspan(groups.size() / 2));
    if (ImGui::IsMouseClicked(ImGuiMouseButton_Left)) ui.keyList = false;
}

}  // namespace farframe::viewer
