#include <fmt/format.h>

#include <cmath>

#include "client/viewer/model/addresses.h"
#include "client/viewer/ui/actions.h"

namespace farframe::viewer {
namespace {

void offerComparisons(Ui& ui) {
    heading("Two buffers");
    paragraph("Keep the buffer on show as side B, then choose another in the list. Both are of the same frame.");
    if (button("Keep this buffer as B", "Key B", false, roomLeft())) compareWithBuffer(ui);
    heading("Two pipelines or settings");
    paragraph(
        "Keep the pipeline and settings as side B, then change any of them. B is a second session on the same camera.");
    if (button("Keep this set-up as B", "Shift+B", false, roomLeft())) compareWithSetup(ui);
}

void drawBufferSides(Workspace& work) {
    std::vector<std::string> addresses;
    for (const v1::Pass& pass : work.layout().passes()) {
        for (std::string& address : outputsOf(work.layout(), pass)) {
            if (findBuffer(work.layout(), address)->kind() == v1::Buffer::KIND_IMAGE)
                addresses.push_back(std::move(address));
        }
    }
    for (auto [name, feed] : {std::pair{"A", &work.feed}, std::pair{"B", &work.comparison.feed}}) {
        const IdScope scope(name);
        fieldLabel(name);
        if (const auto chosen = dropDown("##address", feed->tap.address(), addresses)) {
            feed->show(addresses[*chosen], work.layout());
        }
    }
    if (button("Swap sides")) std::swap(work.feed.tap, work.comparison.feed.tap);
    ImGui::SameLine();
    if (button("Draw B as A", "Give B the same field, component and range")) {
        *work.comparison.feed.tap.mutable_preview() = work.feed.tap.preview();
    }
}

void drawSetupSides(Workspace& work) {
    const Session* second = work.comparison.session();
    if (second == nullptr || !second->hasFrame()) return paragraph("Opening a second session…");
    v1::View& a = work.request.view;
    v1::View& b = work.comparison.setup();

    const std::vector<std::string> pipelines(work.catalog.server.pipelines().begin(),
                                             work.catalog.server.pipelines().end());
    fieldLabel("Pipeline of A");
    if (const auto chosen = dropDown("##a", work.description().pipeline(), pipelines))
        a.set_pipeline(pipelines[*chosen]);
    fieldLabel("Pipeline of B");
    if (const auto chosen = dropDown("##b", second->description().pipeline(), pipelines))
        b.set_pipeline(pipelines[*chosen]);

    const std::vector<std::string> names = differingSettings(work.description(), second->description());
    for (const std::string& name : names) {
        fact(name,
             fmt::format("{}  ↔  {}", settingIn(work.description(), name), settingIn(second->description(), name)));
    }
    if (names.empty()) paragraph("The settings are the same. Those that you change apply to A.");
    if (button("Swap sides")) {
        a.mutable_pipeline()->swap(*b.mutable_pipeline());
        a.mutable_settings()->swap(*b.mutable_settings());
    }
}

void drawHeatScale(Comparison& comparison, const Difference& difference) {
    float scale = comparison.fullScale.value_or(difference.largest);
    const Rect strip = reserve(px(10));
    for (float x = 0; x < strip.size().x; ++x) {
        paintBox({strip.min + vec2(x, 0), {strip.min.x + x + 1, strip.max.y}}, heatColor(x / strip.size().x));
    }
    const Rect labels = reserve(px(12));
    paintText(labels.min - px(0, 2), "0", smallInk());
    paintText(labels.at({1, 0}) - px(0, 2), fmt::format("{:.4g}", scale), smallInk(), {1, 0});

    const auto largest = static_cast<float>(difference.largest);
    fieldLabel("Full scale", "The difference that is drawn brightest.", palette::kMuted, px(22));
    if (ImGui::SliderFloat("##scale", &scale, largest * 1e-4F, largest, "%.6f", ImGuiSliderFlags_Logarithmic) &&
        scale > 0) {
        comparison.fullScale = scale;
    }
    if (!comparison.fullScale) return;
    ImGui::SameLine(0, px(2));
    if (quietButton(icons::kReset, "Back to the largest difference")) comparison.fullScale.reset();
}

void drawDifferenceFacts(Workspace& work) {
    heading("Difference");
    const Comparison::Result& result = work.comparison.subtractFrom(work.feed, *work.session());
    if (!result.difference) return paragraph(result.obstacle);
    const Difference& difference = *result.difference;
    if (difference.differing == 0) return paragraph("None: every value is the same.", {palette::kGood});

    const auto differing = static_cast<double>(difference.differing);
    fact("Texels that differ",
         fmt::format("{} ({:.3g}%)", formatCount(differing),
                     100 * differing / static_cast<double>(difference.texels.size())),
         mono());
    fact("Largest", fmt::format("{:.6g}", difference.largest), mono());
    fact("Mean", fmt::format("{:.6g}", difference.mean), mono());
    if (work.comparison.display == Comparison::Display::difference && difference.largest > 0) {
        drawHeatScale(work.comparison, difference);
    }
}

}  // namespace

void drawCompareTab(Ui& ui) {
    Comparison& comparison = ui.work.comparison;
    if (comparison.kind() == Comparison::Kind::none) return offerComparisons(ui);

    static const std::vector<std::string> kDisplays{"Wipe", "Difference"};
    if (const auto chosen = segmented(kDisplays, static_cast<int>(comparison.display), roomLeft() - px(22))) {
        comparison.display = static_cast<Comparison::Display>(*chosen);
    }
    ImGui::SameLine(0, px(2));
    if (quietButton(icons::kClose, "Stop comparing (Esc)")) return comparison.stop();

    heading("Sides");
    if (comparison.kind() == Comparison::Kind::buffer) {
        drawBufferSides(ui.work);
    } else {
        drawSetupSides(ui.work);
    }
    drawDifferenceFacts(ui.work);
}

}  // namespace farframe::viewer
