#pragma once

#include <set>
#include <string>

#include "client/viewer/model/workspace.h"
#include "client/viewer/platform/window.h"
#include "client/viewer/ui/widgets.h"

namespace farframe::viewer {

enum class Tab { buffer, pixel, compare, settings, scene, frame };

/// What the left panel lists.
enum class List { passes, buffers, nodes };

/// How large a picture the server is asked for.
struct Resolution {
    /// Of the room that the picture has. 0 keeps the view's size as it is.
    float share = 1;
    /// The room that was last asked for, and what it has been since `changedAt`.
    vec2 applied{0};
    vec2 seen{0};
    double changedAt = 0;
};

/// What a drag that began on the picture does.
enum class Drag { none, orbit, look, pan, scroll, wipe };

/// What the panels share: the model, the window, and the state that is the interface's alone.
struct Ui {
    Workspace& work;
    Window& window;

    bool panels = true;
    bool keyList = false;
    bool quit = false;
    /// Set by the user, on top of the display's scale.
    float magnification = 1;
    /// Set in a turn after which the next is due even if nothing happens.
    bool animating = false;
    /// The text box that is to take the keyboard.
    enum class Focus { none, filter, path } focus = Focus::none;

    Tab tab = Tab::settings;
    /// Until the user picks a tab, it follows what they do.
    bool tabPicked = false;
    std::string settingFilter;
    std::set<std::string> openEffects;
    /// Whether settings that have no effect are listed.
    bool idleSettings = false;
    std::string path;

    List list = List::passes;
    std::string nodeFilter;
    uint32_t scrolledToNode = 0;
    std::string passFilter;
    std::string scrolledTo = "final";

    Resolution resolution;
    Zoom zoom;
    double zoomedAt = -1;
    Drag drag = Drag::none;
    bool flying = false;
    /// In scene sizes a second.
    float flySpeed = 0.12F;
    bool markNonFinite = true;
    int plottedColumn = 0;
    /// Whether the Pixel tab lists only the versions of the buffer on show.
    bool pixelHistory = false;

    bool watching() const { return work.session() != nullptr && work.session()->watching(); }
    /// Shows a buffer because the user chose it.
    void show(const std::string& address) {
        work.show(address);
        if (!tabPicked) tab = Tab::buffer;
    }
    void pick(Tab picked) {
        tab = picked;
        tabPicked = panels = true;
    }
    void copy(const std::string& content, const std::string& what) {
        ImGui::SetClipboardText(content.c_str());
        work.notices.add(Notice::Kind::news, "Copied " + what + ".");
    }
};

// Each of these fills its part of the window.
void drawToolbar(Ui& ui, const Rect& area);
void drawPassList(Ui& ui, const Rect& area);
void drawNodeList(Ui& ui, const Rect& area);
void drawPicture(Ui& ui, const Rect& area);
void drawTable(Ui& ui, const Rect& area);
void drawTimeline(Ui& ui, const Rect& area);
void drawInspector(Ui& ui, const Rect& area);
void drawStatusBar(Ui& ui, const Rect& area);
/// Progress, notices and a lost connection, over the picture.
void drawMessages(Ui& ui, const Rect& area);
void drawKeyList(Ui& ui, const Rect& area);

// The inspector's tabs.
void drawBufferTab(Ui& ui);
void drawPixelTab(Ui& ui);
void drawCompareTab(Ui& ui);
void drawSettingsTab(Ui& ui);
void drawSceneTab(Ui& ui);
void drawFrameTab(Ui& ui);

/// The texels around a pixel, enlarged.
void drawLoupe(const client::Picture& picture, const v1::ProbeRequest& pixel);
/// The node, mesh, material and position that a probe found.
void drawSurfaces(const v1::ProbeResponse::Result& result);

void runShortcut(Ui& ui, const KeyPress& press, bool repeated);

}  // namespace farframe::viewer
