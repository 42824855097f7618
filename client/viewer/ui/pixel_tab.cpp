#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "client/viewer/model/addresses.h"
#include "client/viewer/ui/actions.h"

namespace farframe::viewer {
namespace {

// An array of shadow maps would bury the rest. A copy holds every line.
constexpr size_t kMostReadings = 6;

void drawSurface(const v1::ProbeResponse::Result& result) {
    if (!result.has_surface()) return paragraph("No surface is at this pixel.");
    const v1::ProbeResponse::Surface& surface = result.surface();
    const auto item = [](const char* kind, const v1::ProbeResponse::Item& found) {
        fact(fmt::format("{} {}", kind, found.index()), found.name().empty() ? "unnamed" : found.name(),
             {found.name().empty() ? palette::kFaint : palette::kText});
    };
    if (surface.has_node()) item("Node", surface.node());
    if (surface.has_mesh()) item("Mesh", surface.mesh());
    if (surface.has_material()) item("Material", surface.material());
    if (surface.has_position()) {
        const v1::Vec3& p = surface.position();
        const double largest = std::max({std::abs(p.x()), std::abs(p.y()), std::abs(p.z()), 1e-9});
        const int decimals = std::max(4 - static_cast<int>(std::floor(std::log10(largest))), 0);
        fact("Position", fmt::format("{0:.{3}f} {1:.{3}f} {2:.{3}f}", p.x(), p.y(), p.z(), decimals), mono());
    }
}

bool isOnShow(const Workspace& work, const std::string& address) {
    const std::string& shown = work.feed.tap.address();
    return resourceOf(address) == resourceOf(shown) &&
           writerOf(work.layout(), address) == writerOf(work.layout(), shown);
}

/// `unchanged` says that the pass left this pixel as it found it.
void drawSample(Ui& ui, const v1::ProbeResponse::Sample& sample, bool unchanged) {
    const std::vector<FieldReading> readings = readFields(sample, 6);
    const size_t lines = unchanged ? 0 : std::min(readings.size(), kMostReadings);

    const std::string_view resource = resourceOf(sample.address());
    const bool selected = isOnShow(ui.work, sample.address());
    if (row(sample.address(), px(24) + px(16) * static_cast<float>(lines), selected)) ui.work.show(sample.address());
    if (!ImGui::IsItemVisible()) return;
    if (ImGui::IsItemHovered()) {
        std::string exact;
        for (const FieldReading& reading : readFields(sample)) {
            exact += fmt::format("{}{}: {} {}", exact.empty() ? "" : "; ", reading.label, reading.text, reading.unit);
        }
        tooltip(exact, sample.address());
    }

    const Rect room{lastItem().min + px(6, 4), lastItem().max - px(6, 0)};
    const float name = textSize(resource).x;
    paintText(room.min, resource, {unchanged ? palette::kFaint : palette::kText}, vec2(0), room.size().x);
    const float note = unchanged ? textSize("unchanged", smallInk()).x + px(6) : 0;
    paintText(room.min + vec2(name, 0), sample.address().substr(resource.size()), {palette::kFaint}, vec2(0),
              room.size().x - name - note);
    if (unchanged) paintText(room.at({1, 0}) + px(0, 2), "unchanged", smallInk(palette::kFaint), {1, 0});
    for (size_t i = 0; i < lines; ++i) {
        const FieldReading& reading = readings[i];
        const vec2 start = room.min + vec2(0, px(18) + px(16) * static_cast<float>(i));
        const Ink ink = mono(reading.finite ? hexColor(0xA5D0FF) : palette::kWarning);
        const float taken = textSize(reading.text, ink).x + px(10);
        paintText(start, reading.text, ink, vec2(0), room.size().x);
        const std::string& remark = readings.size() > 1 ? reading.label : reading.unit;
        if (room.size().x - taken > px(24))
            paintText({room.max.x, start.y}, remark, smallInk(), {1, 0}, room.size().x - taken);
    }
}

void drawSamples(Ui& ui, const v1::ProbeResponse::Result& result, bool ofFrame) {
    ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, vec2(0));
    std::map<std::string, const v1::ProbeResponse::Sample*> earlier;
    for (const v1::ProbeResponse::Sample& sample : result.samples()) {
        const v1::ProbeResponse::Sample* before = std::exchange(earlier[sample.buffer().name()], &sample);
        // A part of another buffer is among that one's fields already.
        const bool repeated = !sample.buffer().part_of().empty() && !isOnShow(ui.work, sample.address());
        if (repeated || hasShapeOfFrame(sample.buffer(), ui.work.layout()) != ofFrame) continue;
        drawSample(ui, sample, before != nullptr && std::ranges::equal(before->values(), sample.values()));
    }
    ImGui::PopStyleVar();
}

}  // namespace

void drawPixelTab(Ui& ui) {
    PixelProbe& probe = ui.work.probe;
    if (!probe.pixel()) {
        heading("Probe a pixel");
        return paragraph(
            "Click the picture for the pixel's exact value after every pass, and the surface that it shows.");
    }
    ImGui::Dummy({roomLeft() - px(96), ImGui::GetFrameHeight()});
    const std::string title = fmt::format("Pixel {}, {}", probe.pixel()->x(), probe.pixel()->y());
    const vec2 start = lastItem().at({0, 0.5F});
    paintText(start, title, strong(), {0, 0.5F});
    if (probe.result()) {
        paintText(start + vec2(textSize(title, strong()).x + px(8), 0),
                  fmt::format("frame {}", probe.result()->info().number()), {palette::kMuted}, {0, 0.5F});
    }
    ImGui::SameLine();
    if (button(icons::kCopy, "Copy", "Copy every value, with every digit (Ctrl+Shift+C)")) copyProbe(ui);
    ImGui::SameLine(0, px(2));
    if (quietButton(icons::kClose, "Forget this pixel (Esc)")) return probe.clear();

    if (!probe.failure().empty()) return warning(probe.failure());
    if (!probe.result()) return paragraph("Asking the server…");
    drawSurface(*probe.result());
    heading("After each pass");
    drawSamples(ui, *probe.result(), true);
    heading("Maps of other shapes, at the same share");
    drawSamples(ui, *probe.result(), false);
}

}  // namespace farframe::viewer
