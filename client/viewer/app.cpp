#include "client/viewer/app.h"

#include <fmt/format.h>

#include <algorithm>
#include <glm/common.hpp>
#include <thread>

#include "client/library/support/text.h"
#include "client/viewer/ui/ui.h"

namespace farframe::viewer {
namespace {

using std::chrono::milliseconds;

constexpr float kSmallestPicture = 16;
constexpr float kLargestPicture = 4096;
// A new size costs the server its buffers and its encoder, so it waits until the window has kept one this long.
constexpr double kResizeSeconds = 0.12;
constexpr milliseconds kShortestTurn{8};
// Tooltips, resizing and thumbnails wait for a pause, so turns go on for a while after the last event.
constexpr milliseconds kLingering{1000};
constexpr milliseconds kLingeringTurn{100};

struct Layout {
    Rect toolbar, passes, picture, timeline, inspector, status;
};

/// What the panels take of a window's width and height, at most.
vec2 panelExtent() {
    return {px(272) + px(352), px(44) + px(40) + px(26)};
}

Layout layOut(vec2 size) {
    const float left = std::min(px(272), std::round(size.x * 0.25F));
    const float right = size.x - std::min(px(352), std::round(size.x * 0.34F));
    const float top = px(44);
    const float bottom = size.y - px(26);
    const float clock = bottom - px(40);
    return {
        .toolbar = {{0, 0}, {size.x, top}},
        .passes = {{0, top}, {left, bottom}},
        .picture = {{left, top}, {right, std::max(clock, top + 1)}},
        .timeline = {{left, clock}, {right, bottom}},
        .inspector = {{right, top}, {size.x, bottom}},
        .status = {{0, bottom}, size},
    };
}

void paintDividers(const Layout& layout) {
    ImDrawList& background = *ImGui::GetBackgroundDrawList();
    const auto line = [&](vec2 min, vec2 max) { background.AddRectFilled(min, max, palette::kLine); };
    line(layout.toolbar.at({0, 1}) - vec2(0, 1), layout.toolbar.max);
    line(layout.status.min, layout.status.at({1, 0}) + vec2(0, 1));
    line(layout.passes.at({1, 0}) - vec2(1, 0), layout.passes.max);
    line(layout.inspector.min, layout.inspector.at({0, 1}) + vec2(1, 0));
}

v1::Size sizeFor(vec2 room) {
    const vec2 within = room * std::min(1.0F, kLargestPicture / std::max(room.x, room.y));
    const glm::uvec2 pixels = glm::clamp(glm::round(within), kSmallestPicture, kLargestPicture);
    v1::Size size;
    size.set_width(pixels.x);
    size.set_height(pixels.y);
    return size;
}

class App {
public:
    App(const Options& options, Window& window, Workspace& work)
        : options_(options), window_(window), work_(work), ui_{work, window} {
        ui_.panels = !options.hidePanels && options.invitation.empty();
        keepThemeInScale();
        openWindow();
        if (options.invitation.empty()) {
            work_.start(options.view, options.buffer, options.play);
        } else {
            work_.watch(options.invitation);
        }
    }

    void run() {
        bool settled = false;
        auto lastEvent = Clock::now();
        while (!ui_.quit) {
            const bool lingering = Clock::now() - lastEvent < kLingering || !work_.notices.current().empty();
            const Events events = window_.wait(!settled    ? std::optional(milliseconds(0))
                                               : lingering ? std::optional(kLingeringTurn)
                                                           : std::nullopt);
            const auto start = Clock::now();
            if (events.any) lastEvent = start;
            // Dear ImGui shows some effects of a turn only in the next, so turns go on until one changes nothing.
            settled = !turn(events) && !events.any && !ui_.animating;
            if (!events.press) std::this_thread::sleep_until(start + kShortestTurn);
        }
    }

private:
    void keepThemeInScale() {
        const float scale = (options_.scale > 0 ? options_.scale : window_.displayScale()) * ui_.magnification;
        if (scale != theme().scale) applyTheme(scale);
    }

    /// Around a picture of the size that was asked for, if any was. That size holds until the picture's room changes.
    void openWindow() {
        const v1::View& view = options_.view.view;
        const vec2 smallest = ui_.panels ? px(800, 480) : vec2(kSmallestPicture);
        vec2 size = glm::min(px(1600, 900), glm::round(window_.displaySize() * 0.92F));
        if (view.has_size()) {
            size = vec2(view.size().width(), view.size().height());
            if (ui_.panels) size = glm::max(size + panelExtent(), px(1100, 600));
            size = glm::min(size, window_.displaySize());
        }
        window_.show(size, smallest);
        ui_.resolution.applied = ui_.resolution.seen = pictureRoom().size();
        *work_.request.view.mutable_size() = view.has_size() ? view.size() : sizeFor(ui_.resolution.applied);
    }

    Rect pictureRoom() const { return ui_.panels ? layOut(window_.size()).picture : Rect{vec2(0), window_.size()}; }

    /// Returns whether the window changed.
    bool turn(const Events& events) {
        work_.receive();
        if (work_.failure()) throw std::runtime_error(*work_.failure());
        ui_.quit = events.quit;
        ui_.animating = false;
        for (const std::string& path : events.droppedFiles) {
            if (!ui_.watching()) work_.open(path);
        }
        const bool typing = ImGui::GetIO().WantTextInput;

        keepThemeInScale();
        ImGui::GetIO().Fonts->SetTexID(window_.canvas().texture(theme().atlas, {.blended = true}));
        window_.beginTurn();
        if (events.press && !typing) runShortcut(ui_, *events.press, events.repeated);
        draw();
        followRoom();
        work_.send(needsValues());
        window_.setTitle(title());
        return window_.endTurn(palette::kPanel);
    }

    void draw() {
        const Rect room = pictureRoom();
        if (ui_.panels) {
            const Layout layout = layOut(window_.size());
            paintDividers(layout);
            drawToolbar(ui_, layout.toolbar);
            drawPassList(ui_, layout.passes);
            drawTimeline(ui_, layout.timeline);
            drawInspector(ui_, layout.inspector);
            drawStatusBar(ui_, layout.status);
        }
        if (work_.buffer() != nullptr && work_.buffer()->kind() == v1::Buffer::KIND_TABLE) {
            const float split = std::round(room.at(vec2(0.36F)).y);
            drawPicture(ui_, {room.min, {room.max.x, split}});
            drawTable(ui_, {{room.min.x, split}, room.max});
        } else {
            drawPicture(ui_, room);
        }
        drawMessages(ui_, room);
        if (ui_.keyList) drawKeyList(ui_, {vec2(0), window_.size()});
    }

    void followRoom() {
        Resolution& resolution = ui_.resolution;
        const vec2 room = pictureRoom().size();
        if (std::exchange(resolution.seen, room) != room) resolution.changedAt = ImGui::GetTime();
        if (resolution.share == 0 || resolution.applied == room ||
            ImGui::GetTime() - resolution.changedAt < kResizeSeconds) {
            return;
        }
        resolution.applied = room;
        *work_.request.view.mutable_size() = sizeFor(room * resolution.share);
    }

    /// Someone who only looks at the final picture gets only video.
    bool needsValues() const {
        const bool comparing = work_.comparison.kind() != Comparison::Kind::none;
        const bool onTab = ui_.tab == Tab::buffer || (ui_.tab == Tab::compare && comparing);
        return (ui_.panels && onTab) || ui_.zoom.magnified() || work_.feed.tap.address() != "final";
    }

    std::string title() const {
        const Session* session = work_.session();
        if (session == nullptr || !session->hasFrame()) return "Farframe";
        const char* state = session->link() != Session::Link::open ? " (disconnected)"
                            : work_.frame().frozen()               ? " (frozen)"
                                                                   : "";
        return client::printable(
            fmt::format("{}: {}{} - Farframe", work_.description().scene().name(), work_.feed.tap.address(), state));
    }

    const Options& options_;
    Window& window_;
    Workspace& work_;
    Ui ui_;
};

}  // namespace

void run(const Options& options) {
    Window window;
    client::Connection connection(options.connection);
    Workspace work(connection, Catalog::of(connection), options.preferences, Window::wake);
    App(options, window, work).run();
}

}  // namespace farframe::viewer
