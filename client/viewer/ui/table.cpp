#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <glm/common.hpp>

#include "client/viewer/model/addresses.h"
#include "client/viewer/ui/ui.h"

namespace farframe::viewer {
namespace {

// Dear ImGui's tables hold 64 columns, and one is the row's number.
constexpr size_t kMostColumns = 63;

struct TableColumn {
    std::string title;
    const v1::Field* field = nullptr;
};

/// A storage buffer's values, as rows and columns.
class Table {
public:
    explicit Table(const client::Array& values)
        : values_(values), rows_(std::max(values.info.size().height(), 1U)), stride_(values.elementCount() / rows_) {
        for (const v1::Field& field : values.info.buffer().meaning().fields()) {
            for (uint32_t c = 0; c < field.components(); ++c) {
                const std::string suffix = field.components() > 1 ? "." + componentName(c, field.components()) : "";
                columns_.push_back({field.name() + suffix, &field});
            }
        }
        while (columns_.size() < stride_)
            columns_.push_back({std::to_string(columns_.size()), &v1::Field::default_instance()});
        columns_.resize(std::min(stride_, kMostColumns));
    }

    size_t rows() const { return rows_; }
    const std::vector<TableColumn>& columns() const { return columns_; }
    double at(size_t row, size_t column) const { return values_.element(row * stride_ + column); }
    std::string textAt(size_t row, size_t column) const {
        const double value = at(row, column);
        return formatField(*columns_[column].field, {&value, 1}, values_.info.type());
    }

private:
    const client::Array& values_;
    size_t rows_;
    size_t stride_;
    std::vector<TableColumn> columns_;
};

/// One column from the first row to the last. A bar that stands for several rows reaches as far as any of them.
/// Returns the row that was clicked.
std::optional<size_t> plotColumn(const Table& table, size_t column) {
    const bool clicked = ImGui::InvisibleButton("plot", {roomLeft(), px(84)});
    const Rect plot = lastItem();
    std::vector<Interval> bars(std::clamp(static_cast<size_t>(plot.size().x / 2), size_t{1}, table.rows()));
    Interval whole;
    for (size_t row = 0; row < table.rows(); ++row) {
        const double value = table.at(row, column);
        if (!std::isfinite(value)) continue;
        for (Interval* interval : {&bars[row * bars.size() / table.rows()], &whole}) {
            *interval = {std::min(interval->min, value), std::max(interval->max, value)};
        }
    }
    paintBox(plot, palette::kWell);
    const Axis axis{{whole.min, whole.max > whole.min ? whole.max : whole.min + 1}};
    const auto point = [&](size_t bar, double value) {
        return glm::round(
            plot.at({static_cast<double>(bar) / static_cast<double>(bars.size()), 1 - 0.78 * axis.shareOf(value)}));
    };
    const vec2 gap(plot.size().x / static_cast<float>(bars.size()) > px(4) ? 1 : 0, 0);
    for (size_t i = 0; i < bars.size(); ++i) {
        paintBox({point(i, bars[i].max), point(i + 1, bars[i].min) - gap}, faded(palette::kAccent, 0.75F));
    }
    paintText(plot.min + px(6, 3), fmt::format("{}, up to {}", table.columns()[column].title, formatCount(whole.max)),
              smallInk());

    if (!ImGui::IsItemHovered()) return std::nullopt;
    const auto share = std::clamp(plot.shareOf(ImGui::GetMousePos()).x, 0.0F, 1.0F);
    const size_t row = std::min(static_cast<size_t>(share * static_cast<float>(table.rows())), table.rows() - 1);
    paintText(plot.at({1, 0}) + px(-6, 3), fmt::format("row {}: {}", row, table.textAt(row, column)), mono(), {1, 0});
    return clicked ? std::optional(row) : std::nullopt;
}

void drawHeaderRow(Ui& ui, const Table& table) {
    ImGui::TableSetupScrollFreeze(1, 1);
    ImGui::TableSetupColumn("row", 0, px(48));
    for (const TableColumn& column : table.columns())
        ImGui::TableSetupColumn("", 0, std::max(px(96), textSize(column.title).x + px(4)));
    ImGui::TableNextRow(ImGuiTableRowFlags_Headers);
    ImGui::TableNextColumn();
    text("Row", {palette::kFaint});
    for (int c = 0; c < std::ssize(table.columns()); ++c) {
        const TableColumn& column = table.columns()[c];
        ImGui::TableNextColumn();
        text(column.title, {c == ui.plottedColumn ? palette::kAccent : palette::kMuted});
        tooltip(column.field->unit().empty() ? "Click to plot."
                                             : fmt::format("In {}. Click to plot.", column.field->unit()));
        if (ImGui::IsItemClicked()) ui.plottedColumn = c;
    }
}

void drawCells(Ui& ui, const Table& table, std::optional<size_t> scrollTo) {
    constexpr ImGuiTableFlags kFlags = ImGuiTableFlags_ScrollX | ImGuiTableFlags_ScrollY | ImGuiTableFlags_RowBg |
                                       ImGuiTableFlags_SizingFixedFit | ImGuiTableFlags_PadOuterX;
    const IdScope scope(ui.work.feed.tap.address());
    if (!ImGui::BeginTable("cells", static_cast<int>(table.columns().size()) + 1, kFlags)) return;
    drawHeaderRow(ui, table);
    const float rowHeight = ImGui::GetTextLineHeight() + 2 * ImGui::GetStyle().CellPadding.y;
    if (scrollTo) ImGui::SetScrollY(static_cast<float>(*scrollTo) * rowHeight);

    ImGuiListClipper clipper;
    clipper.Begin(static_cast<int>(table.rows()), rowHeight);
    while (clipper.Step()) {
        for (int row = clipper.DisplayStart; row < clipper.DisplayEnd; ++row) {
            ImGui::TableNextColumn();
            text(std::to_string(row), mono(palette::kFaint));
            for (size_t c = 0; c < table.columns().size(); ++c) {
                if (!ImGui::TableNextColumn()) continue;
                const double value = table.at(row, c);
                text(table.textAt(row, c), mono(!std::isfinite(value) ? palette::kError
                                                : value == 0          ? palette::kFaint
                                                                      : palette::kText));
            }
        }
    }
    ImGui::EndTable();
}

}  // namespace

void drawTable(Ui& ui, const Rect& area) {
    const Region region("table", area, px(12, 10), ImGuiWindowFlags_NoScrollbar);
    const Feed& feed = ui.work.feed;
    text(shortAddress(ui.work.layout(), feed.tap.address()), strong());
    ImGui::SameLine();
    if (feed.values() == nullptr) return text("Fetching exact values…", {palette::kMuted});

    const Table table(*feed.values());
    text(fmt::format("{} rows{}", formatCount(static_cast<double>(table.rows())),
                     feed.current() ? "" : fmt::format(", of frame {}", feed.valuesFrame())),
         {palette::kMuted});
    if (table.columns().empty()) return;
    if (ui.plottedColumn >= std::ssize(table.columns())) ui.plottedColumn = 0;
    drawCells(ui, table, table.rows() > 1 ? plotColumn(table, ui.plottedColumn) : std::nullopt);
}

}  // namespace farframe::viewer
