#include "client/viewer/ui/navigation.h"

#include <SDL_scancode.h>

#include <algorithm>
#include <cmath>
#include <glm/common.hpp>

#include "client/viewer/model/addresses.h"
#include "client/viewer/model/camera_moves.h"

namespace farframe::viewer {
namespace {

// For a drag of the picture's height.
constexpr double kOrbitRadians = 3.0;
constexpr double kLookRadians = 1.8;
constexpr float kZoomStep = 1.4F;
constexpr float kSprint = 4;

bool canMoveCamera(const Ui& ui) {
    const Session* session = ui.work.session();
    // While a scene loads, the frame's camera is of the scene before.
    return session != nullptr && session->hasFrame() && !session->progress() && !ui.work.request.frozen &&
           !ui.watching();
}

bool overWipe(const Ui& ui, const Rect& area) {
    const std::optional<float> line = wipeLine(ui, area);
    return line && std::abs(ImGui::GetMousePos().x - *line) < px(12);
}

Drag chooseDrag(const Ui& ui, const Rect& area) {
    if (overWipe(ui, area)) return Drag::wipe;
    if (ui.zoom.magnified() || !canMoveCamera(ui)) return Drag::scroll;
    if (ImGui::IsMouseDown(ImGuiMouseButton_Middle) || ImGui::GetIO().KeyShift) return Drag::pan;
    return ui.flying || ImGui::IsMouseDown(ImGuiMouseButton_Right) ? Drag::look : Drag::orbit;
}

/// Whether the left button has stayed where it went down, as it does in a click.
bool pressedInPlace() {
    const ImGuiIO& io = ImGui::GetIO();
    return io.MouseDragMaxDistanceSqr[ImGuiMouseButton_Left] < io.MouseDragThreshold * io.MouseDragThreshold;
}

void continueDrag(Ui& ui, const Stage& stage) {
    const vec2 pixels = ImGui::GetIO().MouseDelta;
    if (pixels == vec2(0) || (ImGui::IsMouseDown(ImGuiMouseButton_Left) && pressedInPlace())) return;
    if (ui.drag == Drag::wipe) {
        ui.work.comparison.wipe = std::clamp(stage.area.shareOf(ImGui::GetMousePos()).x, 0.0F, 1.0F);
    }
    if (ui.drag == Drag::scroll) ui.zoom.drag(pixels, stage.texels, stage.area);
    if (!canMoveCamera(ui)) return;

    const glm::dvec2 share = pixels / stage.area.size().y;
    const double height = ui.work.request.view.size().height();
    const glm::dvec3 worldUp = worldUpOf(ui.work.frame().info().camera());
    if (ui.drag == Drag::orbit) orbit(ui.work.takeCamera(), share * kOrbitRadians, worldUp);
    if (ui.drag == Drag::look) look(ui.work.takeCamera(), share * kLookRadians, worldUp);
    if (ui.drag == Drag::pan) pan(ui.work.takeCamera(), share * height, height);
}

void turnWheel(Ui& ui, const Stage& stage, float steps) {
    // Zooming out must not run on into a move of the camera.
    const bool justZoomed = ImGui::GetTime() - ui.zoomedAt < 0.6;
    if (ImGui::GetIO().KeyCtrl || ui.zoom.magnified() || justZoomed || !canMoveCamera(ui)) {
        ui.zoom.scale(std::pow(kZoomStep, steps), ImGui::GetMousePos(), stage.texels, stage.area);
        ui.zoomedAt = ImGui::GetTime();
    } else if (ui.flying || ui.drag == Drag::look) {
        ui.flySpeed = std::clamp(ui.flySpeed * std::pow(1.25F, steps), 0.001F, 4.0F);
    } else {
        dolly(ui.work.takeCamera(), steps, sceneSize(ui.work.description().scene()));
    }
}

void flyByKeys(Ui& ui) {
    const ImGuiIO& io = ImGui::GetIO();
    if (io.WantTextInput || io.KeyCtrl || !canMoveCamera(ui)) return;
    // By position, so that they lie together on any keyboard.
    const auto axis = [&](SDL_Scancode positive, SDL_Scancode negative) {
        return (io.KeysDown[positive] ? 1.0 : 0.0) - (io.KeysDown[negative] ? 1.0 : 0.0);
    };
    const glm::dvec3 direction(axis(SDL_SCANCODE_D, SDL_SCANCODE_A), axis(SDL_SCANCODE_E, SDL_SCANCODE_Q),
                               axis(SDL_SCANCODE_W, SDL_SCANCODE_S));
    if (direction == glm::dvec3(0)) return;
    // The turn before a key's first may have been long ago.
    const double seconds = std::min(io.DeltaTime, 0.05F);
    const double speed = sceneSize(ui.work.description().scene()) * ui.flySpeed * (io.KeyShift ? kSprint : 1);
    fly(ui.work.takeCamera(), direction * speed * seconds, worldUpOf(ui.work.frame().info().camera()));
    ui.animating = true;
}

void click(Ui& ui, const Stage& stage) {
    const std::optional<glm::uvec2> texel = stage.texelAt(ImGui::GetMousePos());
    if (!texel || ui.watching()) return;
    v1::Size size;
    size.set_width(static_cast<uint32_t>(stage.texels.x));
    size.set_height(static_cast<uint32_t>(stage.texels.y));
    if (ImGui::GetIO().MouseClickedLastCount[ImGuiMouseButton_Left] == 2 && canMoveCamera(ui) && !ui.zoom.magnified()) {
        ui.work.probe.clear();
        ui.work.focusOn(texel->x, texel->y, size);
    } else {
        // An outline makes a new frame, which somebody who is taking this one apart does not want.
        const bool inspecting = ui.work.request.frozen || ui.zoom.magnified() || ui.work.feed.tap.address() != kFinal;
        ui.work.pick(texel->x, texel->y, size, ui.list == List::nodes || !inspecting);
        // The Buffer tab has its own line for the pixel.
        if (!ui.tabPicked || ui.tab != Tab::buffer) ui.tab = Tab::pixel;
    }
}

}  // namespace

std::optional<glm::uvec2> Stage::texelAt(vec2 point) const {
    if (!area.contains(point) || !place.contains(point)) return std::nullopt;
    // The pointer is on a pixel, whose centre is half a pixel on.
    return glm::min(glm::floor(place.shareOf(point + 0.5F) * texels), texels - 1.0F);
}

std::optional<float> wipeLine(const Ui& ui, const Rect& area) {
    const Comparison& comparison = ui.work.comparison;
    if (comparison.kind() == Comparison::Kind::none || comparison.display != Comparison::Display::wipe)
        return std::nullopt;
    return std::round(area.at(vec2(comparison.wipe)).x);
}

void navigate(Ui& ui, const Stage& stage) {
    ImGui::SetCursorScreenPos(stage.area.min);
    const bool released = ImGui::InvisibleButton(
        "picture", glm::max(stage.area.size(), 1.0F),
        ImGuiButtonFlags_MouseButtonLeft | ImGuiButtonFlags_MouseButtonRight | ImGuiButtonFlags_MouseButtonMiddle);
    const bool hovered = ImGui::IsItemHovered();
    if (released && ImGui::IsMouseReleased(ImGuiMouseButton_Left) && pressedInPlace() && ui.drag != Drag::wipe) {
        click(ui, stage);
    }
    if (ImGui::IsItemActivated()) {
        ui.drag = chooseDrag(ui, stage.area);
    } else if (ImGui::IsItemActive()) {
        continueDrag(ui, stage);
    } else {
        ui.drag = Drag::none;
    }
    if (ui.drag == Drag::wipe || (hovered && ui.drag == Drag::none && overWipe(ui, stage.area))) {
        ImGui::SetMouseCursor(ImGuiMouseCursor_ResizeEW);
    }
    if (hovered && ImGui::GetIO().MouseWheel != 0) turnWheel(ui, stage, ImGui::GetIO().MouseWheel);
    flyByKeys(ui);
}

}  // namespace farframe::viewer
