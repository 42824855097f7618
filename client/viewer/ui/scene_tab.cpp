#include <fmt/format.h>
#include <imgui_stdlib.h>

#include <algorithm>
#include <array>

#include "client/viewer/ui/ui.h"

namespace farframe::viewer {
namespace {

void drawOpening(Ui& ui) {
    Workspace& work = ui.work;
    heading("Open");
    ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, vec2(0));
    for (const v1::ListScenesResponse::Entry& entry : work.catalog.scenes.scenes()) {
        const bool shown = !work.request.view.scene().has_files() && entry.name() == work.description().scene().name();
        if (row(entry.name(), px(24), shown)) work.open(entry.name());
        tooltip(entry.description(), entry.name());
        const Rect item = lastItem();
        paintText(item.at({0, 0.5F}) + px(6, 0), entry.name(), {}, {0, 0.5F}, item.size().x * 0.3F - px(8));
        paintText(item.at({0.3F, 0.5F}), entry.description(), smallInk(), {0, 0.5F}, item.size().x * 0.7F - px(6));
    }
    ImGui::PopStyleVar();
    ImGui::Spacing();
    if (ui.focus == Ui::Focus::path) {
        ui.focus = Ui::Focus::none;
        focusNextItem();
    }
    ImGui::SetNextItemWidth(roomLeft());
    const ImGuiInputTextFlags flags = ImGuiInputTextFlags_EnterReturnsTrue | ImGuiInputTextFlags_AutoSelectAll;
    if (ImGui::InputTextWithHint("##path", "Type a path, or drop a file on the window", &ui.path, flags) &&
        !ui.path.empty()) {
        work.open(ui.path);
    }
    tooltip("A scene (.gltf, .glb, .obj, .stl, .ply, .fbx, .dae) or an environment (.hdr, .exr).");
}

/// One of a scene's named things, of which "" is the default. They are chosen by index, as names may repeat.
std::optional<std::string> chooseNamed(const char* label, const std::string& current, const char* byDefault,
                                       const google::protobuf::RepeatedPtrField<std::string>& names) {
    if (names.empty()) return std::nullopt;
    std::vector<std::string> choices{byDefault};
    std::string shown = current.empty() ? byDefault : current;
    for (int i = 0; i < names.size(); ++i) {
        choices.push_back(names[i].empty() ? fmt::format("{} {}", label, i) : names[i]);
        if (current == std::to_string(i)) shown = choices.back();
    }
    const IdScope scope(label);
    fieldLabel(label);
    const std::optional<int> chosen = dropDown("##choice", shown, choices);
    if (!chosen) return std::nullopt;
    return *chosen == 0 ? "" : std::to_string(*chosen - 1);
}

void drawResolution(Ui& ui) {
    static const std::vector<std::string> kNames{"Window",     "Half the window", "This size, fixed",
                                                 "1280 × 720", "1920 × 1080",     "3840 × 2160"};
    constexpr std::array<float, 2> kShares{1, 0.5F};
    constexpr std::array<uint32_t, 3> kHeights{720, 1080, 2160};
    v1::Size& size = *ui.work.request.view.mutable_size();
    const float share = ui.resolution.share;
    fieldLabel("Resolution");
    const auto chosen = dropDown("##resolution", share == 0 ? formatSize(size) : kNames[share == 1 ? 0 : 1], kNames);
    if (!chosen) return;
    ui.resolution = {.share = *chosen < 2 ? kShares[*chosen] : 0};
    if (*chosen < 3) return;
    size.set_height(kHeights[*chosen - 3]);
    size.set_width(size.height() * 16 / 9);
}

void drawViewChoices(Ui& ui) {
    Workspace& work = ui.work;
    v1::View& view = work.request.view;
    const v1::SceneInfo& scene = work.description().scene();
    heading("View");
    const bool free = view.camera().has_eye();
    if (const auto camera =
            chooseNamed("Camera", free ? "" : view.camera().name(), free ? "Free" : "Default", scene.cameras())) {
        work.useCamera(*camera);
    }
    if (const auto variant = chooseNamed("Variant", view.variant(), "Default", scene.variants()))
        view.set_variant(*variant);
    if (scene.subscenes_size() > 1) {
        if (const auto part = chooseNamed("Subscene", view.subscene(), "Default", scene.subscenes()))
            view.set_subscene(*part);
    }
    const v1::Camera& camera = view.camera().has_fov_degrees() ? view.camera() : work.frame().info().camera().camera();
    if (camera.has_fov_degrees()) {
        auto degrees = static_cast<float>(camera.fov_degrees());
        fieldLabel("Field of view", "Vertical.");
        if (ImGui::SliderFloat("##fov", &degrees, 5, 120, "%.0f°", ImGuiSliderFlags_AlwaysClamp)) {
            view.mutable_camera()->set_fov_degrees(degrees);
        }
    }
    drawResolution(ui);

    fieldLabel("Environment");
    ImGui::Dummy({roomLeft() - px(22), ImGui::GetFrameHeight()});
    paintText(lastItem().at({0, 0.5F}), view.has_environment() ? view.environment().name() : "Built-in sky", {},
              {0, 0.5F}, lastItem().size().x);
    if (!view.has_environment()) return;
    ImGui::SameLine(0, px(2));
    if (quietButton(icons::kReset, "Back to the built-in sky")) view.clear_environment();
}

void drawSceneFacts(const v1::SceneInfo& scene) {
    heading(scene.name());
    for (const auto& [name, count] : {std::pair{"Triangles", scene.triangle_count()},
                                      {"Nodes", scene.node_count()},
                                      {"Materials", scene.material_count()},
                                      {"Textures", scene.texture_count()},
                                      {"Lights", scene.light_count()}}) {
        fact(name, formatCount(static_cast<double>(count)));
    }
    const v1::Vec3& min = scene.bounds_min();
    const v1::Vec3& max = scene.bounds_max();
    fact("Extent", fmt::format("{:.4g} × {:.4g} × {:.4g}", max.x() - min.x(), max.y() - min.y(), max.z() - min.z()));
    if (!scene.warnings().empty()) heading("Skipped or repaired while loading");
    for (const std::string& sentence : scene.warnings()) warning(sentence);
}

}  // namespace

void drawSceneTab(Ui& ui) {
    drawOpening(ui);
    drawViewChoices(ui);
    drawSceneFacts(ui.work.description().scene());
}

}  // namespace farframe::viewer
