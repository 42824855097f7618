#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "client/library/support/text.h"
#include "client/viewer/ui/ui.h"

namespace farframe::viewer {
namespace {

void drawHistory(const Meter& meter) {
    const Rect plot = reserve(px(64));
    paintBox(plot, palette::kWell);
    double longest = 1;
    for (const Meter::Sample& sample : meter.history()) {
        longest = std::max({longest, sample.intervalMs.value_or(0), sample.latencyMs.value_or(0)});
    }
    const float step = plot.size().x / Meter::kHistory;
    const auto yOf = [&](double ms) {
        return std::round(plot.max.y - static_cast<float>(ms / longest) * (plot.size().y - px(4)));
    };
    float x = plot.max.x - step * static_cast<float>(meter.history().size());
    for (const Meter::Sample& sample : meter.history()) {
        const float left = std::round(x);
        const float right = std::round(x += step);
        if (sample.intervalMs)
            paintBox({{left, yOf(*sample.intervalMs)}, {right, plot.max.y}}, faded(palette::kAccent, 0.6F));
        if (sample.latencyMs)
            paintBox({{left, yOf(*sample.latencyMs)}, {right, yOf(*sample.latencyMs) + px(2)}}, palette::kWarning);
    }
    paintText(plot.min + px(4, 2), formatMs(longest), smallInk());
}

void drawTiming(const Session& session) {
    const Meter& meter = session.meter();
    const v1::Frame& frame = session.frame();
    heading("Timing");
    drawHistory(meter);
    if (meter.framesPerSecond() > 0)
        fact("Between frames", formatMs(1000 / meter.framesPerSecond()), {palette::kAccent});
    if (meter.latencyMs() > 0) fact("Input to picture", formatMs(meter.latencyMs()), {palette::kWarning});
    fact("Record", formatMs(frame.info().record_ms()));
    fact("Render", formatMs(frame.render_ms()));
    fact("Encode", formatMs(frame.encode_ms()));
    fact("Decode", formatMs(session.decodeMs()));
}

void drawGovernor(const v1::Frame& frame) {
    heading("Governor");
    if (!frame.has_adaptation()) return paragraph("Nothing is given up: full quality, resolution and bitrate.");
    const v1::Adaptation& adaptation = frame.adaptation();
    const auto share = [](const char* name, float value) {
        fact(name, fmt::format("{:.0f}%", value * 100), {value < 1 ? palette::kWarning : palette::kText});
    };
    share("Resolution", adaptation.resolution_scale());
    share("Bitrate", adaptation.bitrate_scale());
    if (!adaptation.quality_steps().empty()) {
        fact("Quality", fmt::format("{}", fmt::join(adaptation.quality_steps(), ", ")), {palette::kWarning});
    }
}

void drawCounters(const v1::FrameInfo& info) {
    if (!info.statistics().empty()) heading("Statistics");
    for (const auto& [name, value] : std::map(info.statistics().begin(), info.statistics().end())) {
        const Rect line = reserve(ImGui::GetTextLineHeight());
        const std::string number = formatCount(value);
        paintText(line.min, name, {palette::kMuted}, vec2(0), line.size().x - textSize(number, mono()).x - px(8));
        paintText(line.at({1, 0.5F}), number, mono(), {1, 0.5F});
    }
}

void drawServer(Ui& ui) {
    const v1::GetServerInfoResponse& server = ui.work.catalog.server;
    uint64_t bytes = 0;
    for (const v1::Buffer& buffer : ui.work.layout().buffers()) bytes += buffer.bytes();
    heading("Server");
    fact("Address", ui.work.connection.address());
    fact("Device", fmt::format("{}: {}", server.device().kind(), server.device().name()));
    fact("Encoder", server.encoder());
    fact("Buffer memory", client::formatBytes(bytes));
    const std::string& id = ui.work.session()->id();
    if (id.empty()) return;
    if (button(icons::kCopy, "Session ID", "For `farframe dump --session ID`")) ui.copy(id, "the session's ID");
    ImGui::SameLine();
    if (button(icons::kCopy, "Invitation", "A command with which others can watch this picture, and change nothing")) {
        ui.work.invite([&ui](const std::string& command) { ui.copy(command, "a command that watches this session"); });
    }
}

}  // namespace

void drawFrameTab(Ui& ui) {
    const v1::Frame& frame = ui.work.frame();
    if (!frame.info().warnings().empty()) heading("Warnings");
    for (const std::string& sentence : frame.info().warnings()) warning(sentence);
    drawTiming(*ui.work.session());
    drawGovernor(frame);
    drawCounters(frame.info());
    drawServer(ui);
}

}  // namespace farframe::viewer
