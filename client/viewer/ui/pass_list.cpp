#include <fmt/format.h>

#include <algorithm>

#include "client/library/support/text.h"
#include "client/viewer/model/addresses.h"
#include "client/viewer/ui/ui.h"

namespace farframe::viewer {
namespace {

class PassList {
public:
    explicit PassList(Ui& ui)
        : ui_(ui),
          layout_(ui.work.layout()),
          shown_(ui.work.feed.tap.address()),
          writer_(writerOf(layout_, shown_)),
          groups_(groupPasses(layout_)) {
        for (const PassGroup& group : groups_) slowestMs_ = std::max(slowestMs_, timeOf(group));
    }

    void drawPasses() {
        for (const PassGroup& group : groups_) {
            const bool open = writer_ >= group.first && writer_ < group.first + group.count;
            if (group.count > 1) drawScope(group, open);
            if (group.count > 1 && !open) continue;
            for (int i = group.first; i < group.first + group.count; ++i) drawPass(i, group.count > 1 ? px(12) : 0);
        }
    }

    /// Those whose name or writer matches the filter, by name.
    std::vector<std::string> findAddresses() const {
        std::vector<std::string> found;
        for (const v1::Buffer& buffer : layout_.buffers()) {
            if (matches(buffer.name(), ui_.passFilter)) found.push_back(buffer.name());
        }
        std::ranges::sort(found);
        if (ui_.passFilter.empty()) return found;
        for (const v1::Pass& pass : layout_.passes()) {
            for (std::string& address : outputsOf(layout_, pass)) {
                const bool only = findBuffer(layout_, address)->versions_size() == 1;
                const bool listed = only && matches(resourceOf(address), ui_.passFilter);
                if (!listed && matches(address, ui_.passFilter)) found.push_back(std::move(address));
            }
        }
        // What is spelt out in full goes first: a buffer of that name, then what a pass of that name writes.
        std::ranges::stable_partition(found, [&](const std::string& address) {
            const int writer = writerOf(layout_, address);
            return writer >= 0 && layout_.passes(writer).name() == ui_.passFilter;
        });
        std::ranges::stable_partition(found, [&](const std::string& address) { return address == ui_.passFilter; });
        return found;
    }

    void drawAddresses(const std::vector<std::string>& addresses) {
        for (const std::string& address : addresses) {
            const v1::Buffer& buffer = *findBuffer(layout_, address);
            const Rect rest = drawRow(address, address, 0, px(42), isShown(address));
            tooltip(buffer.meaning().description(), address);
            if (!ImGui::IsItemVisible()) continue;
            paintText(rest.min + px(0, 5), address, {}, vec2(0), rest.size().x);
            const std::string detail = buffer.part_of().empty()
                                           ? formatSize(buffer.size()) + " · " + client::formatBytes(buffer.bytes())
                                           : "Part of " + buffer.part_of();
            paintText(rest.min + px(0, 23), detail, smallInk(), vec2(0), rest.size().x);
        }
        if (addresses.empty() && !ui_.passFilter.empty()) paragraph("No pass or buffer has that in its name.");
    }

private:
    float timeOf(const PassGroup& group) const {
        float total = 0;
        for (int i = 0; i < group.count; ++i) total += ui_.work.passMs(group.first + i);
        return total;
    }

    bool isShown(const std::string& address) const {
        return resourceOf(address) == resourceOf(shown_) && writerOf(layout_, address) == writer_;
    }

    std::string firstOutput(int pass) const {
        const std::vector<std::string> outputs = outputsOf(layout_, layout_.passes(pass));
        return outputs.empty() ? "" : outputs.front();
    }

    /// A row with a thumbnail of `address`, which a click shows. Returns the room beside the thumbnail.
    Rect drawRow(const std::string& id, const std::string& address, float indent, float height, bool selected) {
        ImGui::SetCursorPosX(ImGui::GetCursorPosX() + indent);
        if (row(id, height, selected) && !address.empty()) {
            ui_.show(address);
            ui_.scrolledTo = address;
        }
        if (selected && std::exchange(ui_.scrolledTo, shown_) != shown_ && !isWhollyVisible(lastItem())) {
            ImGui::SetScrollHereY();
        }
        const Rect whole = lastItem();
        const float side = height - px(8);
        const Rect well{whole.min + px(4, 4), whole.min + px(4, 4) + vec2(std::round(side * 1.5F), side)};
        if (ImGui::IsItemVisible()) drawThumbnail(address, well);
        return {{well.max.x + px(9), whole.min.y}, whole.max - px(8, 0)};
    }

    static bool isWhollyVisible(const Rect& item) {
        const float top = ImGui::GetWindowPos().y;
        return item.min.y >= top && item.max.y <= top + ImGui::GetWindowHeight();
    }

    void drawThumbnail(const std::string& address, const Rect& well) {
        paintBox(well, palette::kWell);
        if (address.empty()) return;
        const Image image = ui_.work.thumbnails.of(address, px(64), px(52));
        if (!image) return;
        // Cropped to fill the well, unless that would lose much of it.
        const vec2 size(image->width, image->height);
        const vec2 part = fitted(well.size(), {vec2(0), size}).size() / size;
        const bool crop = std::min(part.x, part.y) > 0.6F;
        const vec2 margin = crop ? (1.0F - part) / 2.0F : vec2(0);
        const Rect place = crop ? well : fitted(size, well);
        ImGui::GetWindowDrawList()->AddImage(ui_.window.canvas().texture(image, {.smooth = true}), place.min, place.max,
                                             margin, 1.0F - margin);
    }

    void paintTime(const Rect& room, std::string_view name, std::string_view suffix, float ms) const {
        const std::string time = ms > 0 ? formatMs(ms) : "skipped";
        const float nameRoom = room.size().x - textSize(time, smallInk()).x - textSize(suffix, smallInk()).x - px(8);
        paintText(room.min + px(0, 7), name, {}, vec2(0), nameRoom);
        paintText(room.min + vec2(std::min(textSize(name).x, nameRoom), px(9)), suffix, smallInk(palette::kFaint));
        paintText(vec2(room.max.x, room.min.y + px(9)), time, smallInk(ms > 0 ? palette::kMuted : palette::kFaint),
                  {1, 0});

        const Rect track{room.min + px(0, 29), {room.max.x, room.min.y + px(32)}};
        paintBox(track, hexColor(0xFFFFFF, 16));
        if (ms > 0) {
            const float length = std::max(std::round(track.size().x * ms / slowestMs_), 1.0F);
            paintBox({track.min, {track.min.x + length, track.max.y}}, palette::kAccent);
        }
    }

    void drawScope(const PassGroup& group, bool open) {
        const IdScope scope(fmt::format("scope {}", group.first));
        const Rect rest = drawRow("row", firstOutput(group.first + group.count - 1), 0, px(42), false);
        const std::string suffix =
            fmt::format("  {} {}", group.count, glyph(open ? icons::kExpanded : icons::kCollapsed));
        if (ImGui::IsItemVisible()) paintTime(rest, group.name, suffix, timeOf(group));
    }

    void drawPass(int index, float indent) {
        const v1::Pass& pass = layout_.passes(index);
        const IdScope scope(pass.name());
        const std::vector<std::string> outputs = outputsOf(layout_, pass);
        const bool open = index == writer_ && outputs.size() > 1;
        const Rect rest =
            drawRow("row", outputs.empty() ? "" : outputs.front(), indent, px(42), index == writer_ && !open);
        tooltip(pass.description(), pass.name());
        const std::string_view name = std::string_view(pass.name()).substr(indent > 0 ? pass.name().find('/') + 1 : 0);
        if (ImGui::IsItemVisible()) paintTime(rest, name, "", ui_.work.passMs(index));
        if (!open) return;

        for (const std::string& output : outputs) {
            const Rect room = drawRow(output, output, indent + px(18), px(30), isShown(output));
            tooltip(findBuffer(layout_, output)->meaning().description(), output);
            paintText(room.at({0, 0.5F}), resourceOf(output), {isShown(output) ? palette::kText : palette::kMuted},
                      {0, 0.5F}, room.size().x);
        }
    }

    Ui& ui_;
    const v1::FrameLayout& layout_;
    std::string shown_;
    int writer_;
    std::vector<PassGroup> groups_;
    float slowestMs_ = 1e-6F;
};

}  // namespace

void drawPassList(Ui& ui, const Rect& area) {
    PassList list(ui);
    const Rect head{area.min, {area.max.x, area.min.y + px(72)}};
    const Rect foot{{area.min.x, area.max.y - px(40)}, area.max};
    {
        const Region region("pass filter", head, px(10, 10), ImGuiWindowFlags_NoScrollbar);
        static const std::vector<std::string> kLists{"Passes", "Buffers"};
        if (const auto chosen = segmented(kLists, ui.listBuffers ? 1 : 0, roomLeft())) {
            ui.listBuffers = *chosen == 1;
            ui.scrolledTo.clear();
        }
        if (ui.focus == Ui::Focus::filter) {
            ui.focus = Ui::Focus::none;
            focusNextItem();
        }
        if (filterBox("Find (Ctrl+F)", ui.passFilter) && !ui.passFilter.empty()) {
            if (const auto found = list.findAddresses(); !found.empty()) ui.show(found.front());
            ui.passFilter.clear();
        }
    }
    {
        const Region region("passes", {head.at({0, 1}), foot.at({1, 0})}, px(6, 0));
        ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, px(6, 0));
        if (ui.listBuffers || !ui.passFilter.empty()) {
            list.drawAddresses(list.findAddresses());
        } else {
            list.drawPasses();
        }
        ImGui::PopStyleVar();
    }
    const Region region("pass totals", foot, vec2(0));
    const v1::FrameLayout& layout = ui.work.layout();
    float totalMs = 0;
    for (int i = 0; i < layout.passes_size(); ++i) totalMs += ui.work.passMs(i);
    paintBox({foot.min, foot.at({1, 0}) + vec2(0, 1)}, palette::kLine);
    paintText(foot.at({0, 0.5F}) + px(12, 0), fmt::format("{} passes", layout.passes_size()), smallInk(), {0, 0.5F});
    paintText(foot.at({1, 0.5F}) - px(12, 0), formatMs(totalMs) + " on the device", smallInk(), {1, 0.5F});
}

}  // namespace farframe::viewer
