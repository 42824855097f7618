#include "client/viewer/ui/histogram_plot.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <glm/common.hpp>

#include "client/viewer/ui/actions.h"

namespace farframe::viewer {
namespace {

constexpr std::array<ImU32, 4> kChannelColors{hexColor(0xFF6B6B), hexColor(0x5FD38D), hexColor(0x5CABFF),
                                              hexColor(0xC9CED8)};

Rect binColumn(const Rect& plot, size_t bin) {
    const auto edge = [&](size_t i) { return std::round(plot.at(vec2(static_cast<float>(i) / Histogram::kBins)).x); };
    return {{edge(bin), plot.min.y}, {edge(bin + 1), plot.max.y}};
}

void paintBins(const Rect& plot, const Histogram& histogram) {
    uint32_t fullest = 1;
    for (const Histogram::Bins& bins : histogram.channels) fullest = std::max(fullest, std::ranges::max(bins));
    const bool single = histogram.channels.size() == 1;
    for (size_t c = 0; c < histogram.channels.size(); ++c) {
        const ImU32 color = single ? palette::kAccent : kChannelColors[c % kChannelColors.size()];
        for (size_t bin = 0; bin < Histogram::kBins; ++bin) {
            const uint32_t count = histogram.channels[c][bin];
            if (count == 0) continue;
            // By the root, and never flat, so that a few stray texels show beside a clear colour.
            const float share = std::sqrt(static_cast<float>(count) / static_cast<float>(fullest));
            Rect bar = binColumn(plot, bin);
            bar.min.y = bar.max.y - std::max(std::round(share * (plot.size().y - px(6))), px(2));
            paintBox(bar, faded(color, single ? 0.55F : 0.25F));
            paintBox({bar.min, {bar.max.x, bar.min.y + px(1)}}, color);
        }
    }
}

void paintRamp(const Rect& strip, const Analysis& analysis) {
    // A bin with no texels has no colour to read, and takes its neighbour's.
    Rgba color = palette::kWell;
    for (size_t bin = 0; bin < Histogram::kBins; ++bin) {
        if (analysis.ramp[bin] != 0) color = analysis.ramp[bin];
        paintBox(binColumn(strip, bin), color);
    }
}

void paintPin(const Rect& plot, const Axis& axis, double value, ImU32 color) {
    if (!std::isfinite(value)) return;
    const vec2 top = glm::round(plot.at({std::clamp(axis.shareOf(value), 0.0, 1.0), 0}));
    paintBox({top, {top.x + px(1), plot.max.y}}, color);
    ImGui::GetWindowDrawList()->AddTriangleFilled(top + px(-4, 0), top + px(5, 0), top + vec2(px(1) / 2, px(6)), color);
}

void editRange(Feed& feed, const Rect& plot, const Axis& axis) {
    // The end of the range that a drag leaves where it is.
    static double anchor = 0;
    const auto xOf = [&](double value) {
        return std::round(plot.at(vec2(std::clamp(axis.shareOf(value), 0.0, 1.0))).x);
    };
    const float pointer = ImGui::GetMousePos().x;
    const double value = axis.valueAt(std::clamp(plot.shareOf(ImGui::GetMousePos()).x, 0.0F, 1.0F));
    const v1::Preview& preview = feed.tap.preview();
    const bool atMin = preview.has_range() && std::abs(pointer - xOf(preview.range().min())) < px(6);
    const bool atMax = preview.has_range() && std::abs(pointer - xOf(preview.range().max())) < px(6);

    if (ImGui::IsItemHovered() && (atMin || atMax)) ImGui::SetMouseCursor(ImGuiMouseCursor_ResizeEW);
    if (ImGui::IsItemActivated()) anchor = atMin ? preview.range().max() : atMax ? preview.range().min() : value;
    if (ImGui::IsItemActive() && ImGui::IsMouseDragging(ImGuiMouseButton_Left) && value != anchor) {
        setRange(feed, {std::min(anchor, value), std::max(anchor, value)});
    }
    if (!feed.tap.preview().has_range()) return;

    const float left = xOf(feed.tap.preview().range().min());
    const float right = xOf(feed.tap.preview().range().max());
    paintBox({plot.min, {left, plot.max.y}}, faded(palette::kPanel, 0.7F));
    paintBox({{right, plot.min.y}, plot.max}, faded(palette::kPanel, 0.7F));
    for (const float x : {left, right}) paintBox({{x - px(1), plot.min.y}, {x + px(1), plot.max.y}}, palette::kWarning);
}

std::string describeBin(const Histogram& histogram, size_t bin) {
    std::string counts;
    for (const Histogram::Bins& bins : histogram.channels)
        counts += (counts.empty() ? "" : " / ") + formatCount(bins[bin]);
    const auto edge = [&](size_t i) { return histogram.axis.valueAt(static_cast<double>(i) / Histogram::kBins); };
    return fmt::format("{} from {:.4g} to {:.4g}. Drag to set the range.", counts, edge(bin), edge(bin + 1));
}

}  // namespace

void drawHistogram(Feed& feed, const Analysis& analysis, std::span<const double> pinned) {
    const Histogram& histogram = analysis.histogram;
    const bool ramp = std::ranges::any_of(analysis.ramp, [](Rgba color) { return color != 0; });
    ImGui::InvisibleButton("histogram", {roomLeft(), px(96)});
    const Rect plot{lastItem().min, lastItem().max - px(0, ramp ? 12 : 0)};
    paintBox(plot, palette::kWell);
    paintBins(plot, histogram);
    if (ramp) paintRamp({plot.at({0, 1}) + px(0, 2), lastItem().max}, analysis);
    editRange(feed, plot, histogram.axis);
    for (size_t c = 0; c < pinned.size(); ++c) {
        paintPin(plot, histogram.axis, pinned[c],
                 pinned.size() == 1 ? palette::kText : kChannelColors[c % kChannelColors.size()]);
    }
    if (ImGui::IsItemHovered()) {
        tooltip(describeBin(histogram, histogram.binOf(histogram.axis.valueAt(plot.shareOf(ImGui::GetMousePos()).x))));
    }

    const Rect scale = reserve(px(12));
    for (const float share : {0.0F, 0.5F, 1.0F}) {
        paintText(scale.at({share, 0}) - px(0, 2), fmt::format("{:.4g}", histogram.axis.valueAt(share)), smallInk(),
                  {share, 0});
    }
}

}  // namespace farframe::viewer
