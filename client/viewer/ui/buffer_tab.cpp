#include <fmt/format.h>

#include <algorithm>

#include "client/library/support/text.h"
#include "client/viewer/model/addresses.h"
#include "client/viewer/ui/actions.h"
#include "client/viewer/ui/histogram_plot.h"

namespace farframe::viewer {
namespace {

void drawVersions(Ui& ui, const v1::Buffer& buffer) {
    const int writer = writerOf(ui.work.layout(), ui.work.feed.tap.address());
    if (buffer.versions_size() < 2 || writer < 0) return;
    const std::vector<std::string> versions(buffer.versions().begin(), buffer.versions().end());
    fieldLabel("After pass");
    if (const auto chosen = dropDown("##version", ui.work.layout().passes(writer).name(), versions)) {
        ui.work.show(buffer.name() + "@" + versions[*chosen]);
    }
}

void drawFieldChoice(v1::Tap& tap, const v1::Meaning& meaning) {
    const v1::Field* field = shownField(meaning, tap.preview());
    if (field == nullptr) return;
    if (meaning.fields_size() > 1) {
        std::vector<std::string> names;
        for (const v1::Field& each : meaning.fields()) names.push_back(each.name());
        fieldLabel("Field");
        if (const auto chosen = dropDown("##field", field->name(), names)) {
            tap.clear_preview();
            tap.mutable_preview()->set_field(names[*chosen]);
        }
    }
    if (field->components() < 2) return;
    std::vector<std::string> labels{"All"};
    for (uint32_t c = 0; c < field->components(); ++c) labels.push_back(componentName(c, field->components()));
    fieldLabel("Component", "Keys 1 to 4, and 0 for all.");
    const int current = tap.preview().has_component() ? static_cast<int>(tap.preview().component()) + 1 : 0;
    if (const auto chosen = segmented(labels, current, roomLeft())) {
        tap.mutable_preview()->set_component(*chosen - 1);
        if (*chosen == 0) tap.mutable_preview()->clear_component();
    }
}

void drawSliceChoice(v1::Tap& tap, const v1::Buffer& buffer) {
    if (buffer.mips() > 1) {
        int mip = static_cast<int>(tap.mip());
        fieldLabel("Mip");
        const std::string format = fmt::format("%d  ({})", formatSize(mipSize(buffer, tap.mip())));
        if (ImGui::SliderInt("##mip", &mip, 0, static_cast<int>(buffer.mips()) - 1, format.c_str(),
                             ImGuiSliderFlags_AlwaysClamp)) {
            tap.set_mip(mip);
        }
    }
    if (buffer.layers() > 1) {
        int layer = static_cast<int>(tap.layer());
        fieldLabel("Layer", {}, palette::kMuted, px(46));
        if (ImGui::SliderInt("##layer", &layer, 0, static_cast<int>(buffer.layers()) - 1, tap.has_layer() ? "%d" : "",
                             ImGuiSliderFlags_AlwaysClamp)) {
            tap.set_layer(layer);
        }
        ImGui::SameLine();
        const IdScope scope("layers");
        if (button("All", "All layers side by side", !tap.has_layer(), roomLeft())) {
            tap.has_layer() ? tap.clear_layer() : tap.set_layer(0);
        }
    }
}

void drawRange(Ui& ui, const Statistics& statistics) {
    Feed& feed = ui.work.feed;
    const bool own = feed.tap.preview().has_range();
    std::array<float, 2> range{static_cast<float>(statistics.extent.min), static_cast<float>(statistics.extent.max)};
    if (own) range = {feed.tap.preview().range().min(), feed.tap.preview().range().max()};

    const float quarter = std::floor((roomLeft() - px(6)) / 4);
    if (button("Default", "As the buffer's meaning says", !own, quarter)) feed.tap.mutable_preview()->clear_range();
    ImGui::SameLine(0, px(2));
    if (button("Fit", "From the lowest to the highest value (R)", false, quarter)) fitRange(ui, 0);
    ImGui::SameLine(0, px(2));
    if (button("Trim", "Fit, without the lowest and highest 1%", false, quarter)) fitRange(ui, 0.01);
    ImGui::SameLine(0, px(2));
    if (button("Log", "A logarithmic axis for the histogram", feed.logarithmic, quarter)) feed.logarithmic ^= true;

    fieldLabel("Range", "The values that map to the ends of the ramp. Drag, or double-click to type.");
    ImGui::PushStyleColor(ImGuiCol_Text, own ? palette::kText : palette::kFaint);
    const float speed = std::max((range[1] - range[0]) / 300, 1e-9F);
    if (ImGui::DragFloat2("##range", range.data(), speed, 0, 0, "%.5g", ImGuiSliderFlags_NoRoundToFormat)) {
        setRange(feed, {range[0], range[1]});
    }
    ImGui::PopStyleColor();
}

void swatchFact(Rgba color, std::string_view name, std::string_view value, Ink ink) {
    const vec2 corner = ImGui::GetCursorScreenPos();
    paintBox({corner + px(0, 3), corner + px(10, 13)}, color, px(2));
    fact(fmt::format("    {}", name), value, ink);
}

void drawStatistics(Ui& ui, const Analysis& analysis, const v1::Field* field) {
    const Statistics& statistics = analysis.statistics;
    const v1::Array::Type type = ui.work.feed.values()->info.type();
    if (statistics.finite > 0) {
        fact("Lowest", formatValue(statistics.extent.min, type), mono());
        fact("Highest", formatValue(statistics.extent.max, type), mono());
        fact("Mean", fmt::format("{:.6g}", statistics.mean), mono());
    }
    if (type == v1::Array::TYPE_FLOAT32) {
        const auto count = [](size_t n) { return n == 0 ? "none" : formatCount(static_cast<double>(n)); };
        swatchFact(kNanMark, "NaN", count(statistics.nans),
                   mono(statistics.nans > 0 ? palette::kError : palette::kFaint));
        swatchFact(kInfinityMark, "Infinite", count(statistics.infinities),
                   mono(statistics.infinities > 0 ? palette::kText : palette::kFaint));
        if (analysis.marks) ImGui::Checkbox("Mark them in the picture (M)", &ui.markNonFinite);
    }
    if (field == nullptr) return;
    for (const auto& [value, name] : std::map(field->legend().begin(), field->legend().end())) {
        const auto color = analysis.legend.find(value);
        const bool present = color != analysis.legend.end();
        swatchFact(present ? color->second : palette::kControl, std::to_string(value), name,
                   {present ? palette::kText : palette::kFaint});
    }
}

/// The shown components of the texel under the probe. Empty if there is none.
std::vector<double> probedValues(const Workspace& work) {
    const client::Array& values = *work.feed.values();
    if (!work.probe.pixel() || values.info.layers() > 1) return {};
    const vec2 size(values.info.size().width(), values.info.size().height());
    return valuesAt(values, work.feed.channels(), shareOf(*work.probe.pixel()) * size);
}

void drawProbedPixel(const Workspace& work, const v1::Field& field, std::span<const double> values) {
    heading(fmt::format("Pixel {}, {}", work.probe.pixel()->x(), work.probe.pixel()->y()));
    text(formatField(field, values, work.feed.values()->info.type(), values.size() > 1 ? 6 : 0), mono(palette::kValue));
    if (work.probe.result()) drawSurfaces(*work.probe.result());
}

void drawValues(Ui& ui, const v1::Buffer& buffer) {
    Feed& feed = ui.work.feed;
    const v1::Field* field = shownField(buffer.meaning(), feed.tap.preview());
    heading(field == nullptr || field->unit().empty() ? "Values" : "Values, in " + field->unit());
    const Analysis* analysis = feed.analysis();
    if (analysis == nullptr) {
        const Rect placeholder = reserve(px(96));
        paintBox(placeholder, palette::kWell);
        return paintText(placeholder.centre(), "Fetching exact values…", smallInk(), vec2(0.5F));
    }
    if (!feed.current()) {
        paintText(lastItem().min + vec2(roomLeft(), px(2)), fmt::format("of frame {}", feed.valuesFrame()), smallInk(),
                  {1, 0});
    }
    const std::vector<double> probed = probedValues(ui.work);
    drawHistogram(feed, *analysis, probed);
    drawRange(ui, analysis->statistics);
    drawStatistics(ui, *analysis, field);
    if (field != nullptr && !probed.empty()) drawProbedPixel(ui.work, *field, probed);
}

void drawStorage(const v1::Buffer& buffer, const v1::Preview& preview) {
    heading("Storage");
    if (buffer.kind() == v1::Buffer::KIND_TABLE) {
        fact("Size", fmt::format("{} rows of {} words", formatCount(buffer.size().height()), buffer.size().width()));
    } else {
        fact("Size", formatSize(buffer.size()) + (buffer.layers() > 1 ? fmt::format(" × {}", buffer.layers()) : ""));
        fact("Format", buffer.format());
    }
    if (buffer.part_of().empty()) {
        fact("Memory", client::formatBytes(buffer.bytes()));
    } else {
        fact("Part of", buffer.part_of());
    }
    const v1::Field* field = shownField(buffer.meaning(), preview);
    if (field != nullptr && !field->encoding().empty()) fact("Encoding", field->encoding());
}

void drawWriter(Ui& ui) {
    const int writer = writerOf(ui.work.layout(), ui.work.feed.tap.address());
    if (writer < 0) return;
    const v1::Pass& pass = ui.work.layout().passes(writer);
    heading("Written by " + pass.name());
    if (!pass.description().empty()) paragraph(pass.description());
    ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, vec2(0));
    for (const std::string& input : pass.inputs()) {
        const bool exists = findBuffer(ui.work.layout(), input) != nullptr;
        if (row(input, px(22), false) && exists) ui.work.show(input);
        const Rect item = lastItem();
        if (&input == &pass.inputs(0)) paintText(item.at({0, 0.5F}), "Reads", {palette::kMuted}, {0, 0.5F});
        paintText(item.at({0.2F, 0.5F}), shortAddress(ui.work.layout(), input),
                  {exists ? palette::kAccent : palette::kFaint}, {0, 0.5F}, item.size().x * 0.8F);
    }
    ImGui::PopStyleVar();
}

}  // namespace

void drawBufferTab(Ui& ui) {
    v1::Tap& tap = ui.work.feed.tap;
    const v1::Buffer* buffer = ui.work.buffer();
    heading(resourceOf(tap.address()));
    if (buffer == nullptr) return paragraph("This frame has no such buffer. Its pass may be switched off.");
    paragraph(buffer->meaning().description());
    if (const int writer = writerOf(ui.work.layout(), tap.address()); writer >= 0 && ui.work.passMs(writer) == 0) {
        paragraph("Its pass did not run in this frame. What is cached is from earlier, and anything else is empty.",
                  {palette::kAccent});
    }
    drawVersions(ui, *buffer);
    if (buffer->kind() == v1::Buffer::KIND_IMAGE) {
        drawFieldChoice(tap, buffer->meaning());
        drawSliceChoice(tap, *buffer);
        drawValues(ui, *buffer);
    }
    drawStorage(*buffer, tap.preview());
    drawWriter(ui);
}

}  // namespace farframe::viewer
