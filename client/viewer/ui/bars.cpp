#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "client/viewer/ui/actions.h"

namespace farframe::viewer {
namespace {

constexpr ImGuiWindowFlags kBar = ImGuiWindowFlags_NoScrollbar | ImGuiWindowFlags_NoScrollWithMouse;

vec2 barPadding(const Rect& area, float contentHeight) {
    return {px(12), std::floor((area.size().y - contentHeight) / 2)};
}

void nextGroup() {
    ImGui::SameLine(0, px(18));
}

/// Moves to where the last `width` of the bar begins. False if the bar is already filled beyond that.
bool alignRight(float width) {
    ImGui::SameLine();
    if (roomLeft() < width) return false;
    ImGui::SetCursorPosX(ImGui::GetCursorPosX() + roomLeft() - width);
    return true;
}

void drawOutputButtons(Ui& ui) {
    // They are measured as they are drawn, and so find their place in the next turn.
    static float width = 0;
    if (!alignRight(width)) return;
    ImGui::BeginGroup();
    if (button(icons::kSave, "Dump", "Save every buffer of this frame, losslessly (Ctrl+S)")) ui.work.saveDump();
    ImGui::SameLine();
    if (button(icons::kTerminal, "Copy command", "Copy this view as a `farframe dump` command (Ctrl+C)")) {
        copyDumpCommand(ui);
    }
    ImGui::SameLine();
    if (button(icons::kKeyboard, "", "List the keys (F1)")) ui.keyList = true;
    ImGui::EndGroup();
    width = lastItem().size().x;
}

void drawClock(Workspace& work) {
    v1::Playback& playback = *work.request.view.mutable_playback();
    const auto& clips = work.description().scene().clips();
    std::vector<std::string> names;
    int current = 0;
    for (int i = 0; i < clips.size(); ++i) {
        names.push_back(clips[i].name().empty() ? fmt::format("Clip {}", i) : clips[i].name());
        if (!playback.clip().empty() && (playback.clip() == clips[i].name() || playback.clip() == std::to_string(i))) {
            current = i;
        }
    }
    if (clips.size() > 1) {
        ImGui::SetNextItemWidth(px(120));
        if (const auto clip = dropDown("##clip", names[current], names)) {
            playback.set_clip(std::to_string(*clip));
            playback.set_time_seconds(0);
        }
        ImGui::SameLine();
    }

    // Without a clip, the clock still drives flicker, ripples and particles.
    const double now = work.frame().info().time_seconds();
    const bool loops = !clips.empty() && clips[current].duration_seconds() > 0;
    const double length = loops ? clips[current].duration_seconds() : 60 * (std::floor(now / 60) + 1);
    double position = now > length || now < 0 ? now - length * std::floor(now / length) : now;

    ImGui::InvisibleButton("scrub", {std::max(roomLeft() - px(190), px(30)), ImGui::GetFrameHeight()});
    const float middle = std::round(lastItem().centre().y);
    const Rect track{{lastItem().min.x + px(8), middle - px(2)}, {lastItem().max.x - px(8), middle + px(2)}};
    if (ImGui::IsItemActive()) {
        position = std::clamp(track.shareOf(ImGui::GetMousePos()).x, 0.0F, 0.999F) * length;
        if (ImGui::IsItemActivated() || ImGui::GetIO().MouseDelta.x != 0) playback.set_time_seconds(position);
    }
    const vec2 knob = track.at({position / length, 0.5F});
    paintBox(track, palette::kHovered, px(2));
    paintBox({track.min, {knob.x, track.max.y}}, palette::kAccent, px(2));
    ImGui::GetWindowDrawList()->AddCircleFilled(knob, px(6), palette::kText);

    ImGui::SameLine();
    ImGui::Dummy({px(112), ImGui::GetFrameHeight()});
    paintText(lastItem().centre(),
              loops ? fmt::format("{:.2f} / {:.2f} s", position, length) : fmt::format("{:.2f} s", now), smallInk(),
              vec2(0.5F));
}

void drawPlaySpeed(Workspace& work) {
    static const std::vector<std::string> kSpeeds{"0.1×", "0.25×", "0.5×", "1×", "2×", "4×"};
    ImGui::SetNextItemWidth(px(66));
    if (const auto speed = dropDown("##speed", fmt::format("{}×", work.playSpeed), kSpeeds)) {
        work.playSpeed = std::stod(kSpeeds[*speed]);
        if (work.request.view.playback().speed() != 0) work.request.view.mutable_playback()->set_speed(work.playSpeed);
    }
}

struct LinkState {
    const char* name;
    ImU32 color;
    const char* help;
};

LinkState linkState(const Workspace& work) {
    const Session* session = work.session();
    if (session != nullptr && session->link() == Session::Link::ended) return {"Ended", palette::kError, ""};
    if (session != nullptr && session->link() == Session::Link::interrupted)
        return {"Reconnecting", palette::kError, ""};
    if (session == nullptr || !session->hasFrame()) return {"Opening", palette::kWarning, ""};
    if (work.frame().frozen())
        return {"Frozen", palette::kAccent, "All that is shown, probed or dumped is of one frame."};
    if (work.frame().idle())
        return {"Idle", palette::kMuted, "The picture has converged, and nothing is being rendered."};
    return {"Live", palette::kGood, ""};
}

void statusItem(std::string_view content, std::string_view help, ImU32 color = palette::kMuted) {
    nextGroup();
    text(content, smallInk(color));
    tooltip(help);
}

void drawRates(Ui& ui, const Session& session) {
    const Meter& meter = session.meter();
    const ImU32 color = session.atRest() ? palette::kFaint : palette::kMuted;
    const v1::Frame& frame = session.frame();
    statusItem(fmt::format("Frame {}", renderedNumber(frame)), "");
    statusItem(formatSize(frame.info().size()), "The size that is rendered.");
    statusItem(ui.work.feed.lossless() ? "Lossless" : "Video", "How the picture got here.");
    if (meter.framesPerSecond() > 0) {
        statusItem(fmt::format("{:.1f} fps", meter.framesPerSecond()), "Over the last seconds of motion.", color);
        statusItem(fmt::format("{:.1f} Mbit/s", meter.megabitsPerSecond()), "Video, thumbnails and values.", color);
    }
    if (meter.latencyMs() > 0) {
        statusItem(fmt::format("{:.0f} ms latency", meter.latencyMs()), "From an input to its decoded frame.", color);
    }
    if (frame.stand_in()) {
        statusItem("Compiling shaders", "The picture keeps its earlier settings until they are ready.",
                   palette::kWarning);
    }
    if (frame.has_adaptation()) {
        statusItem("Quality reduced", "To keep up. The Frame tab says how; it comes back at rest.", palette::kWarning);
        if (ImGui::IsItemClicked()) ui.pick(Tab::frame);
    }
    if (const int count = frame.info().warnings_size(); count > 0) {
        statusItem(fmt::format("{} {}", glyph(icons::kWarning), count), frame.info().warnings(0), palette::kWarning);
        if (ImGui::IsItemClicked()) ui.pick(Tab::frame);
    }
}

}  // namespace

void drawToolbar(Ui& ui, const Rect& area) {
    const Region region("toolbar", area, barPadding(area, ImGui::GetFrameHeight()), kBar);
    Workspace& work = ui.work;
    ImGui::Dummy({px(254), ImGui::GetFrameHeight()});
    const vec2 start = lastItem().at({0, 0.5F});
    const float brand = textSize("Farframe", strong()).x + px(10);
    paintText(start, "Farframe", strong(), {0, 0.5F});
    paintText(start + vec2(brand, 0), work.description().scene().name(), {palette::kMuted}, {0, 0.5F}, px(254) - brand);

    nextGroup();
    const std::vector<std::string> pipelines(work.catalog.server.pipelines().begin(),
                                             work.catalog.server.pipelines().end());
    ImGui::SetNextItemWidth(px(110));
    if (const auto chosen = dropDown("##pipeline", work.description().pipeline(), pipelines)) {
        work.request.view.set_pipeline(pipelines[*chosen]);
    }
    tooltip("The pipeline");

    nextGroup();
    static const std::vector<std::string> kModes{"Orbit", "Fly"};
    if (const auto mode = segmented(kModes, ui.flying ? 1 : 0, px(104))) ui.flying = *mode == 1;
    ImGui::SameLine();
    if (button(icons::kHome, "", "Back to the first view (Home)")) work.resetCamera();
    ImGui::SameLine(0, px(2));
    if (button(icons::kExpand, "", "Show the whole scene (End)")) frameWholeScene(ui);

    nextGroup();
    if (button(icons::kFreeze, "Freeze", "Hold this frame, to walk through its passes (F)", work.request.frozen)) {
        work.request.frozen = !work.request.frozen;
    }
    ImGui::SameLine(0, px(2));
    if (button(icons::kStep, "Step", "Render one more frame, and hold that (N)")) work.step();
    ImGui::SameLine();
    if (button(icons::kFreeze, "Culling", "Freeze culling at this camera, then fly out to see what is culled (K)",
               work.cullingCamera().has_value())) {
        work.toggleCullingFreeze();
    }
    drawOutputButtons(ui);
}

void drawTimeline(Ui& ui, const Rect& area) {
    const Region region("timeline", area, barPadding(area, ImGui::GetFrameHeight()), kBar);
    Workspace& work = ui.work;
    const bool playing = work.request.view.playback().speed() != 0 && !work.request.frozen;
    if (button(playing ? icons::kPause : icons::kPlay, "", "Play or pause (Space)")) work.togglePlayback();
    ImGui::SameLine(0, px(2));
    if (button(icons::kRewind, "", "Back to the start")) work.request.view.mutable_playback()->set_time_seconds(0);
    ImGui::SameLine();
    drawClock(work);
    ImGui::SameLine();
    drawPlaySpeed(work);
}

void drawStatusBar(Ui& ui, const Rect& area) {
    const Region region("status", area, barPadding(area, ImGui::GetTextLineHeight()), kBar);
    const LinkState state = linkState(ui.work);
    ImGui::Dummy({px(8), ImGui::GetTextLineHeight()});
    ImGui::GetWindowDrawList()->AddCircleFilled(lastItem().centre(), px(3.5F), state.color);
    ImGui::SameLine();
    text(state.name, smallInk(palette::kText));
    tooltip(state.help);

    const Session* session = ui.work.session();
    if (session == nullptr || session->id().empty()) return;
    if (session->hasFrame()) drawRates(ui, *session);

    const std::string label = fmt::format("Session {:.8}…", session->id().substr(session->id().find('.') + 1));
    if (!alignRight(std::ceil(textSize(label, smallInk()).x))) return;
    text(label, smallInk(palette::kFaint));
    tooltip("Click to copy. `farframe dump --session ID` saves this session's frame.");
    if (ImGui::IsItemClicked()) ui.copy(session->id(), "the session's ID");
}

}  // namespace farframe::viewer
