#include <fmt/format.h>

#include <algorithm>
#include <glm/common.hpp>

#include "client/viewer/model/addresses.h"
#include "client/viewer/model/frustum.h"
#include "client/viewer/ui/actions.h"
#include "client/viewer/ui/navigation.h"

namespace farframe::viewer {
namespace {

Rect overlap(const Rect& a, const Rect& b) {
    const vec2 min = glm::max(a.min, b.min);
    return {min, glm::max(min, glm::min(a.max, b.max))};
}

/// Null unless they are an image's, with one value for each texel of the picture.
const client::Array* texelValues(const Feed& feed) {
    const client::Array* values = feed.values();
    const bool usable =
        feed.current() && values->info.buffer().kind() == v1::Buffer::KIND_IMAGE && values->info.layers() <= 1;
    return usable ? values : nullptr;
}

Stage stageOf(const Ui& ui, const Feed& feed, const v1::FrameLayout& layout, const Rect& area) {
    const vec2 picture(feed.picture()->width, feed.picture()->height);
    Stage stage{area, picture, ui.zoom.place(picture, area)};
    const v1::Buffer* buffer = findBuffer(layout, feed.tap.address());
    if (buffer != nullptr && isOneLayer(*buffer, feed.tap)) {
        const v1::Size size = mipSize(*buffer, feed.tap.mip());
        stage.texels = {size.width(), size.height()};
    }
    return stage;
}

void paintImage(Ui& ui, const Image& image, const Rect& place, const Rect& window, bool blended = false) {
    const Rect shown = overlap(place, window);
    // Texels stay square once they can be told apart, and a picture at its own size is left exactly as it is.
    const float scale = place.size().x / static_cast<float>(image->width);
    const bool reduced = ui.work.frame().has_adaptation() && !ui.work.frame().frozen() && !ui.zoom.magnified();
    const Sampling sampling{.smooth = scale != 1 && (scale < 2.5F || reduced), .blended = blended};
    ImGui::GetWindowDrawList()->AddImage(ui.window.canvas().texture(image, sampling), shown.min, shown.max,
                                         place.shareOf(shown.min), place.shareOf(shown.max));
}

/// Paints only around the picture, since filling pixels is dear without a GPU.
void paintMargins(const Rect& window, const Rect& place) {
    const Rect inner{glm::clamp(place.min, window.min, window.max), glm::clamp(place.max, window.min, window.max)};
    paintBox({window.min, {window.max.x, inner.min.y}}, palette::kWell);
    paintBox({{window.min.x, inner.max.y}, window.max}, palette::kWell);
    paintBox({{window.min.x, inner.min.y}, {inner.min.x, inner.max.y}}, palette::kWell);
    paintBox({{inner.max.x, inner.min.y}, {window.max.x, inner.max.y}}, palette::kWell);
}

void paintCellValues(const Feed& feed, const Rect& cell, glm::uvec2 texel) {
    const client::Array& values = *feed.values();
    const std::vector<double> numbers = valuesAt(values, feed.channels(), texel);
    const float line = theme().mono->FontSize;
    const float height = line * static_cast<float>(numbers.size());
    if (numbers.empty() || height + px(8) > cell.size().y) return;

    const client::Picture& picture = *feed.picture();
    const size_t green = (size_t{texel.y} * picture.width + texel.x) * 4 + 1;
    const bool light = green < picture.rgba.size() && picture.rgba[green] > 140;
    vec2 position(cell.centre().x, cell.centre().y - height / 2);
    for (const double number : numbers) {
        paintText(position, formatValue(number, values.info.type(), cell.size().x > px(100) ? 6 : 4),
                  mono(light ? hexColor(0) : hexColor(0xFFFFFF)), {0.5F, 0}, cell.size().x - px(2));
        position.y += line;
    }
}

void paintTexelGrid(const Stage& stage, const Rect& window, const Feed* numbered) {
    const float cell = stage.place.size().x / stage.texels.x;
    const Rect shown = overlap(stage.place, window);
    if (cell < px(14) || shown.size().x <= 0) return;
    const glm::uvec2 first = glm::floor(stage.place.shareOf(shown.min) * stage.texels);
    const glm::uvec2 end = glm::min(glm::ceil(stage.place.shareOf(shown.max) * stage.texels), stage.texels);
    constexpr ImU32 kGrid = hexColor(0x808080, 0x50);
    for (uint32_t x = first.x; x < end.x; ++x) {
        const float left = std::round(stage.cellOf({x, 0}).min.x);
        paintBox({{left, shown.min.y}, {left + 1, shown.max.y}}, kGrid);
    }
    for (uint32_t y = first.y; y < end.y; ++y) {
        const float top = std::round(stage.cellOf({0, y}).min.y);
        paintBox({{shown.min.x, top}, {shown.max.x, top + 1}}, kGrid);
        if (numbered == nullptr || cell < px(60)) continue;
        for (uint32_t x = first.x; x < end.x; ++x) paintCellValues(*numbered, stage.cellOf({x, y}), {x, y});
    }
}

std::string describeTexel(const Feed& feed, glm::uvec2 texel) {
    const client::Array* values = texelValues(feed);
    const v1::Field* field =
        values != nullptr ? shownField(values->info.buffer().meaning(), feed.tap.preview()) : nullptr;
    if (field == nullptr) return "";
    const std::string numbers = formatField(*field, valuesAt(*values, feed.channels(), texel), values->info.type());
    return field->unit().empty() ? numbers : numbers + " " + field->unit();
}

/// The texel under the pointer, and what `describe` says of it.
template <typename Describe>
void paintReadout(const Ui& ui, const Stage& stage, const Rect& window, Describe describe) {
    const std::optional<glm::uvec2> texel = stage.texelAt(ImGui::GetMousePos());
    if (!ui.panels || !texel || !ImGui::IsWindowHovered() || !window.contains(ImGui::GetMousePos())) return;
    const std::string description = describe(*texel);
    if (description.empty()) return;
    ImGui::PushClipRect(stage.area.min, stage.area.max, false);
    const vec2 corner = stage.area.at({0, 1}) + px(10, -10);
    const Rect position = paintChip(corner, fmt::format("{}, {}", texel->x, texel->y), mono(palette::kMuted), {0, 1});
    paintChip(position.at({1, 1}) + px(4, 0), description, mono(), {0, 1});
    ImGui::PopClipRect();
}

/// The part of a feed's picture that is in `window`.
void paintFeed(Ui& ui, Feed& feed, const v1::FrameLayout& layout, const Rect& area, const Rect& window) {
    if (!feed.picture() || findBuffer(layout, feed.tap.address()) == nullptr) {
        paintBox(window, palette::kWell);
        if (!feed.picture()) return;
        return paintText(window.centre(), fmt::format("This frame has no {}.", feed.tap.address()), {palette::kMuted},
                         vec2(0.5F), window.size().x);
    }
    const Stage stage = stageOf(ui, feed, layout, area);
    ImGui::PushClipRect(window.min, window.max, false);
    paintMargins(window, stage.place);
    paintImage(ui, feed.picture(), stage.place, window);
    const bool exact = texelValues(feed) != nullptr;
    if (exact && ui.markNonFinite && feed.analysis()->marks)
        paintImage(ui, feed.analysis()->marks, stage.place, window, true);
    paintTexelGrid(stage, window, exact ? &feed : nullptr);
    ImGui::PopClipRect();
    paintReadout(ui, stage, window, [&](glm::uvec2 texel) { return describeTexel(feed, texel); });
}

void paintWipe(Ui& ui, const Rect& area, float line) {
    Workspace& work = ui.work;
    const Session* second = work.comparison.session();
    // The side under the pointer goes last, because its readout may reach over the other.
    const auto paintB = [&] {
        paintFeed(ui, work.comparison.feed, second != nullptr ? second->description().layout() : work.layout(), area,
                  {{line, area.min.y}, area.max});
    };
    const bool overB = ImGui::GetMousePos().x >= line;
    if (!overB) paintB();
    paintFeed(ui, work.feed, work.layout(), area, {area.min, {line, area.max.y}});
    if (overB) paintB();

    const vec2 knob(line, area.centre().y);
    paintBox({{line - px(1), area.min.y}, {line + px(1), area.max.y}}, hexColor(0xFFFFFF, 0xE0));
    ImGui::GetWindowDrawList()->AddCircleFilled(knob, px(12), hexColor(0xFFFFFF));
    paintText(knob, "↔", {palette::kWell}, vec2(0.5F));
    paintChip({line - px(8), area.min.y + px(44)}, "A   " + nameOfSideA(work), {}, {1, 0});
    paintChip({line + px(8), area.min.y + px(44)}, "B   " + nameOfSideB(work), {}, {0, 0});
}

void paintDifference(Ui& ui, const Rect& area) {
    Workspace& work = ui.work;
    const Comparison::Result& result = work.comparison.subtractFrom(work.feed, *work.session());
    if (!result.difference) {
        paintFeed(ui, work.feed, work.layout(), area, area);
        paintChip(area.at({0.5F, 0}) + px(0, 44), result.obstacle, {palette::kWarning}, {0.5F, 0});
        return;
    }
    const Difference& difference = *result.difference;
    const vec2 size(difference.width, difference.height);
    const Stage stage{area, size, ui.zoom.place(size, area)};
    paintMargins(area, stage.place);
    paintImage(ui, result.image, stage.place, area);
    paintTexelGrid(stage, area, nullptr);
    if (difference.differing == 0) paintChip(area.centre(), "A and B are identical", {palette::kGood}, vec2(0.5F));
    paintReadout(ui, stage, area, [&](glm::uvec2 texel) {
        const float apart = difference.texels[size_t{texel.y} * difference.width + texel.x];
        return "|A − B| = " + formatValue(apart, v1::Array::TYPE_FLOAT32);
    });
}

void paintProbeMarker(const v1::ProbeRequest& pixel, const Stage& picture) {
    const Stage stage{picture.area, {pixel.size().width(), pixel.size().height()}, picture.place};
    const Rect cell = stage.cellOf({pixel.x(), pixel.y()});
    const vec2 reach = glm::max(cell.size() / 2.0F, px(5));
    paintMarker({glm::round(cell.centre() - reach), glm::round(cell.centre() + reach)});
}

void paintCullingFrustum(const v1::FrameCamera& held, const v1::FrameCamera& camera, const Rect& place) {
    if (same(held.camera(), camera.camera())) return;
    for (const Segment& edge : outlineFrustum(held, camera)) {
        ImGui::GetWindowDrawList()->AddLine(place.at(edge.from), place.at(edge.to), palette::kWarning, px(2));
    }
}

void paintCaptions(Ui& ui, const Stage& stage, bool subtracting) {
    Workspace& work = ui.work;
    vec2 left = stage.area.min + px(10, 10);
    const auto caption = [&](const std::string& content, ImU32 color) {
        left.x = paintChip(left, content, {color}).max.x + px(4);
    };
    const v1::Tap& tap = work.feed.tap;
    if (subtracting) {
        caption(fmt::format("Difference of {} and {}", nameOfSideA(work), nameOfSideB(work)), palette::kText);
    } else if (tap.address() != kFinal && work.buffer() != nullptr && work.buffer()->kind() == v1::Buffer::KIND_IMAGE) {
        caption(shortAddress(work.layout(), tap.address()), palette::kText);
        if (tap.mip() > 0) caption(fmt::format("mip {}", tap.mip()), palette::kMuted);
        if (tap.has_layer()) caption(fmt::format("layer {}", tap.layer()), palette::kMuted);
    }
    if (const Analysis* analysis = work.feed.analysis(); analysis != nullptr && analysis->statistics.nans > 0) {
        caption(formatCount(static_cast<double>(analysis->statistics.nans)) + " NaN", kNanMark);
    }
    if (const v1::Node* node = work.nodes.selected())
        caption(nameOf(*node) + (work.nodes.isolating() ? ", isolated" : ""), palette::kValue);
    if (work.cullingCamera()) caption("Culling is frozen", palette::kWarning);
    if (ui.zoom.magnified()) caption(fmt::format("{:.3g}×", stage.place.size().x / stage.texels.x), palette::kMuted);
    if (work.frame().frozen()) {
        paintChip(stage.area.at({1, 0}) + px(-10, 10),
                  fmt::format("{}  Frame {}", glyph(icons::kFreeze), renderedNumber(work.frame())), {palette::kAccent},
                  {1, 0});
    }
    if (ui.flying) {
        paintChip(stage.area.max - px(10, 10), fmt::format("Crosses the scene in {:.3g} s", 1 / ui.flySpeed),
                  smallInk(), vec2(1));
    }
}

}  // namespace

void drawPicture(Ui& ui, const Rect& area) {
    const Region region("picture", area, vec2(0), ImGuiWindowFlags_NoScrollbar | ImGuiWindowFlags_NoScrollWithMouse);
    Workspace& work = ui.work;
    if (!work.feed.picture()) return paintBox(area, palette::kWell);

    navigate(ui, stageOf(ui, work.feed, work.layout(), area));
    const bool subtracting = work.comparison.kind() != Comparison::Kind::none && !wipeLine(ui, area);
    if (const std::optional<float> line = wipeLine(ui, area)) {
        paintWipe(ui, area, *line);
    } else if (subtracting) {
        paintDifference(ui, area);
    } else if (!work.session()->hasFrame()) {
        const Stage last = stageOf(ui, work.feed, work.layout(), area);
        paintImage(ui, work.feed.picture(), last.place, area);
    } else {
        paintFeed(ui, work.feed, work.layout(), area, area);
    }
    if (!ui.panels) return;
    const Stage stage = stageOf(ui, work.feed, work.layout(), area);
    if (work.cullingCamera() && work.buffer() != nullptr && hasShapeOfFrame(*work.buffer(), work.layout())) {
        paintCullingFrustum(*work.cullingCamera(), work.frame().info().camera(), stage.place);
    }
    if (work.probe.pixel()) paintProbeMarker(*work.probe.pixel(), stage);
    paintCaptions(ui, stage, subtracting);
}

}  // namespace farframe::viewer
