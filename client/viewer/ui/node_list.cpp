#include <fmt/format.h>

#include <algorithm>
#include <glm/geometric.hpp>

#include "client/viewer/model/node_edits.h"
#include "client/viewer/model/setting_values.h"
#include "client/viewer/ui/actions.h"

namespace farframe::viewer {
namespace {

constexpr float kRowHeight = 24;
constexpr int kDeepestIndent = 10;

Icon iconOf(const v1::Node& node) {
    if (node.has_mesh()) return icons::kMesh;
    if (node.has_light()) return icons::kLight;
    return node.has_camera() ? icons::kCamera : icons::kGroup;
}

/// An arrow, an icon, the name, and at the right an eye.
void drawNodeRow(Ui& ui, const NodeTree::Row& entry) {
    NodeTree& tree = ui.work.nodes;
    const v1::Node& node = *entry.node;
    const bool pressed = row(std::to_string(node.id()), px(kRowHeight), node.id() == tree.selectedId());
    const Rect item = lastItem();
    const bool opens = node.child_count() > 0 && ui.nodeFilter.empty();
    const vec2 start = item.at({0, 0.5F}) + px(4 + 12 * static_cast<float>(std::min(entry.depth, kDeepestIndent)), 0);
    const float eye = item.max.x - px(26);
    const float pointer = ImGui::GetMousePos().x;
    const bool onArrow = opens && pointer < start.x + px(14);

    const bool visible = isVisible(ui.work.request.view.edits(), node);
    const bool shown = visible && node.shown();
    if (opens) {
        paintText(start + px(5, 0), glyph(tree.isOpen(node.id()) ? icons::kExpanded : icons::kCollapsed),
                  {palette::kMuted}, vec2(0.5F));
    }
    paintText(start + px(22, 0), glyph(iconOf(node)), {shown ? palette::kMuted : palette::kFaint}, vec2(0.5F));
    paintText(start + px(35, 0), nameOf(node), {shown ? palette::kText : palette::kFaint}, {0, 0.5F},
              eye - start.x - px(35));
    if (ImGui::IsItemHovered() || !visible) {
        const bool lit = ImGui::IsItemHovered() && pointer >= eye;
        paintText({eye + px(12), start.y}, glyph(visible ? icons::kShown : icons::kHidden),
                  {lit ? palette::kText : palette::kMuted}, vec2(0.5F));
    }
    tooltip(pointer >= eye ? "Hide or show (V)" : fmt::format("{}\nobject_id {}", node.path(), node.id()));

    if (!pressed) return;
    if (pointer >= eye) return tree.toggleVisible(node);
    if (onArrow) return tree.toggleOpen(node.id());
    if (ImGui::GetIO().MouseClickedLastCount[ImGuiMouseButton_Left] == 2 && node.id() == tree.selectedId())
        return frameSelection(ui);
    ui.scrolledToNode = node.id();
    tree.select(node.id());
}

void drawMoreRow(NodeTree& tree, const NodeTree::Row& entry) {
    if (row(fmt::format("more {}", entry.parent), px(kRowHeight), false)) tree.listMore(entry);
    paintText(lastItem().at({0, 0.5F}) + px(20 + 12 * static_cast<float>(std::min(entry.depth, kDeepestIndent)), 0),
              formatCount(entry.unlisted) + " more…", {palette::kAccent}, {0, 0.5F});
}

void drawTree(Ui& ui) {
    NodeTree& tree = ui.work.nodes;
    const std::vector<NodeTree::Row> rows = tree.rows(ui.nodeFilter);
    if (!tree.failure().empty()) warning(tree.failure());
    if (rows.empty() && tree.settled() && tree.failure().empty())
        paragraph(ui.nodeFilter.empty() ? "The scene has no nodes." : "No node has that in its name.");

    const auto isSelected = [&](const NodeTree::Row& entry) {
        return entry.node != nullptr && entry.node->id() == tree.selectedId();
    };
    const auto selected = std::ranges::find_if(rows, isSelected);
    if (selected != rows.end() && tree.settled() &&
        std::exchange(ui.scrolledToNode, tree.selectedId()) != tree.selectedId()) {
        ImGui::SetScrollY(static_cast<float>(selected - rows.begin()) * px(kRowHeight) - ImGui::GetWindowHeight() / 2);
    }

    ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, vec2(0));
    ImGuiListClipper clipper;
    clipper.Begin(static_cast<int>(rows.size()), px(kRowHeight));
    while (clipper.Step()) {
        for (int i = clipper.DisplayStart; i < clipper.DisplayEnd; ++i) {
            if (rows[i].node != nullptr) {
                drawNodeRow(ui, rows[i]);
            } else {
                drawMoreRow(tree, rows[i]);
            }
        }
    }
    ImGui::PopStyleVar();
}

void drawSelectionButtons(Ui& ui) {
    NodeTree& tree = ui.work.nodes;
    const v1::Node* node = tree.selected();
    const float width = std::floor((roomLeft() - px(6)) / 4);
    ImGui::BeginDisabled(node == nullptr);
    if (button("Frame", "Move the camera to the selected node (Z)", false, width)) frameSelection(ui);
    ImGui::SameLine(0, px(2));
    const bool hidden = node != nullptr && !isVisible(ui.work.request.view.edits(), *node);
    if (button("Hide", "Hide or show it, with all below it (V)", hidden, width)) toggleSelectionVisible(ui);
    ImGui::SameLine(0, px(2));
    if (button("Isolate", "Hide all else (I)", tree.isolating(), width)) tree.toggleIsolation();
    ImGui::EndDisabled();
    ImGui::SameLine(0, px(2));
    if (button("Show all", "Take back all hiding and isolating (Shift+V)", false, width)) tree.showAll();
}

/// The Settings tab has the same settings, with any direction.
void drawCutControls(Ui& ui) {
    Workspace& work = ui.work;
    auto& settings = *work.request.view.mutable_settings();
    const float width = std::floor((roomLeft() - px(10)) / 6);
    if (button("Cut", "Cut the scene open with a plane (P)", work.isCut(), width)) work.toggleCut();

    ImGui::BeginDisabled(!work.isCut());
    const glm::vec3 normal = parseNumbers(work.settingValue(kCutNormal));
    float offset = parseNumbers(work.settingValue(kCutOffset)).x;
    for (int axis = 0; axis < 3; ++axis) {
        glm::vec3 direction(0);
        direction[axis] = 1;
        ImGui::SameLine(0, px(2));
        const bool along = std::abs(normal[axis]) > 0.9999F * glm::length(normal);
        if (button(std::string(1, "XYZ"[axis]), "Cut across this axis", along && work.isCut(), width))
            settings[kCutNormal] = formatNumbers(direction);
    }
    ImGui::SameLine(0, px(2));
    if (button("View", "Cut away the side that faces the camera", false, width)) {
        const auto& viewFromWorld = work.frame().info().camera().view_from_world();
        if (viewFromWorld.size() == 16)
            settings[kCutNormal] = formatNumbers({viewFromWorld[8], viewFromWorld[9], viewFromWorld[10]});
    }
    ImGui::SameLine(0, px(2));
    if (button("Flip", "Keep the other side", false, width)) {
        settings[kCutNormal] = formatNumbers(0.0F - normal);
        settings[kCutOffset] = fmt::format("{:.4g}", 0 - offset);
    }
    ImGui::SetNextItemWidth(roomLeft());
    if (ImGui::SliderFloat("##offset", &offset, -1, 1, "%.3f", ImGuiSliderFlags_AlwaysClamp))
        settings[kCutOffset] = fmt::format("{:.4g}", offset);
    tooltip("Where the plane lies, from one end of the scene to the other");
    ImGui::EndDisabled();
}

}  // namespace

void drawNodeList(Ui& ui, const Rect& area) {
    const Session* session = ui.work.session();
    if (session == nullptr || !session->hasFrame() || ui.watching()) return;
    const Rect foot{{area.min.x, std::max(area.max.y - px(106), area.min.y + 1)}, area.max};
    {
        const Region region("nodes", {area.min, foot.at({1, 0})}, px(6, 0));
        if (!session->progress() && session->link() == Session::Link::open) drawTree(ui);
    }
    const Region region("node actions", foot, px(10, 10), ImGuiWindowFlags_NoScrollbar);
    paintBox({foot.min, foot.at({1, 0}) + vec2(0, 1)}, palette::kLine);
    ImGui::PushStyleVar(ImGuiStyleVar_FramePadding, vec2(0, ImGui::GetStyle().FramePadding.y));
    drawSelectionButtons(ui);
    drawCutControls(ui);
    ImGui::PopStyleVar();
}

}  // namespace farframe::viewer
