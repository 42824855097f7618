#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <glm/common.hpp>
#include <map>

#include "client/viewer/model/addresses.h"
#include "client/viewer/ui/actions.h"

namespace farframe::viewer {
namespace {

// An array of shadow maps would bury the rest. A copy holds every line.
constexpr size_t kMostReadings = 6;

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
    const std::string note = unchanged                 ? "unchanged"
                             : lines < readings.size() ? fmt::format("{} of {}", lines, readings.size())
                                                       : "";
    paintText(room.min + vec2(name, 0), sample.address().substr(resource.size()), {palette::kFaint}, vec2(0),
              room.size().x - name - textSize(note, smallInk()).x - px(6));
    paintText(room.at({1, 0}) + px(0, 2), note, smallInk(palette::kFaint), {1, 0});
    for (size_t i = 0; i < lines; ++i) {
        const FieldReading& reading = readings[i];
        const vec2 start = room.min + vec2(0, px(18) + px(16) * static_cast<float>(i));
        const Ink ink = mono(reading.finite ? palette::kValue : palette::kWarning);
        const float taken = textSize(reading.text, ink).x + px(10);
        paintText(start, reading.text, ink, vec2(0), room.size().x);
        const std::string& remark = readings.size() > 1 ? reading.label : reading.unit;
        if (room.size().x - taken > px(24))
            paintText({room.max.x, start.y}, remark, smallInk(), {1, 0}, room.size().x - taken);
    }
}

void drawSamples(Ui& ui, const std::function<bool(const v1::Buffer&)>& listed) {
    ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, vec2(0));
    std::map<std::string, const v1::ProbeResponse::Sample*> earlier;
    for (const v1::ProbeResponse::Sample& sample : ui.work.probe.result()->samples()) {
        const v1::ProbeResponse::Sample* before = std::exchange(earlier[sample.buffer().name()], &sample);
        if (!listed(sample.buffer())) continue;
        drawSample(ui, sample, before != nullptr && std::ranges::equal(before->values(), sample.values()));
    }
    ImGui::PopStyleVar();
}

void drawCoordinates(PixelProbe& probe) {
    const glm::ivec2 before(probe.pixel()->x(), probe.pixel()->y());
    glm::ivec2 typed = before;
    ImGui::SetNextItemWidth(px(112));
    if (ImGui::InputInt2("##pixel", &typed.x, ImGuiInputTextFlags_EnterReturnsTrue)) {
        probe.move(glm::clamp(typed, 0, 1 << 16) - before);
    }
    tooltip("Type a pixel's x and y, or move with Shift and the arrows.");
    ImGui::SameLine();
    ImGui::Dummy({roomLeft() - px(96), ImGui::GetFrameHeight()});
    if (!probe.result()) return;
    paintText(lastItem().at({0, 0.5F}), fmt::format("frame {}", probe.result()->info().number()), {palette::kMuted},
              {0, 0.5F}, lastItem().size().x);
}

void drawSurface(const v1::ProbeResponse::Surface& surface) {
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
        const auto rounded = [&](double value) {
            return fmt::format("{:.{}f}", std::abs(value) < std::pow(10.0, -decimals) / 2 ? 0.0 : value, decimals);
        };
        fact("Position", fmt::format("{} {} {}", rounded(p.x()), rounded(p.y()), rounded(p.z())), mono());
    }
}

}  // namespace

void drawSurfaces(const v1::ProbeResponse::Result& result) {
    if (client::seesThrough(result)) {
        heading("In front");
        drawSurface(result.front_surface());
        if (!result.has_surface()) return;
        heading("Seen through it");
    }
    if (!result.has_surface()) return paragraph("No surface is at this pixel.");
    drawSurface(result.surface());
}

void drawPixelTab(Ui& ui) {
    PixelProbe& probe = ui.work.probe;
    if (!probe.pixel()) {
        heading("Probe a pixel");
        return paragraph(
            "Click the picture for the pixel's exact value after every pass, and the surface that it shows.");
    }
    drawCoordinates(probe);
    ImGui::SameLine();
    if (button(icons::kCopy, "Copy", "Copy every value, with every digit (Ctrl+Shift+C)")) copyProbe(ui);
    ImGui::SameLine(0, px(2));
    if (quietButton(icons::kClose, "Forget this pixel (Esc)")) return probe.clear();

    if (ui.work.feed.picture()) drawLoupe(*ui.work.feed.picture(), *probe.pixel());
    if (!probe.failure().empty()) return warning(probe.failure());
    if (!probe.result()) return paragraph("Asking the server…");
    drawSurfaces(*probe.result());
    heading("After each pass");
    const std::string shown(resourceOf(ui.work.feed.tap.address()));
    const std::vector<std::string> lists{"All buffers", "Only " + shown};
    if (const auto chosen = segmented(lists, ui.pixelHistory ? 1 : 0, roomLeft())) ui.pixelHistory = *chosen == 1;
    if (ui.pixelHistory) {
        return drawSamples(ui, [&](const v1::Buffer& buffer) { return buffer.name() == shown; });
    }
    // A part of another buffer is among that one's fields already.
    const auto listed = [&](const v1::Buffer& buffer, bool ofPicture) {
        return (buffer.part_of().empty() || buffer.name() == shown) &&
               (buffer.layers() <= 1 && hasShapeOfFrame(buffer, ui.work.layout())) == ofPicture;
    };
    drawSamples(ui, [&](const v1::Buffer& buffer) { return listed(buffer, true); });
    heading("Maps and arrays, at the same share");
    drawSamples(ui, [&](const v1::Buffer& buffer) { return listed(buffer, false); });
}

}  // namespace farframe::viewer
