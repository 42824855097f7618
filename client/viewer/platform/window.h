#pragma once

#include <SDL_keycode.h>

#include <array>
#include <chrono>
#include <glm/vec2.hpp>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "client/viewer/platform/canvas.h"

union SDL_Event;

namespace farframe::viewer {

struct KeyPress {
    SDL_Keycode key = SDLK_UNKNOWN;
    bool control = false;
    bool shift = false;
    bool operator==(const KeyPress&) const = default;
};

/// What happened since the last turn, besides what Dear ImGui is told.
struct Events {
    bool any = false;
    bool quit = false;
    std::optional<KeyPress> press;
    bool repeated = false;
    std::vector<std::string> droppedFiles;
};

/// The window, its input and its Dear ImGui context. All positions and sizes are in physical pixels.
class Window {
public:
    /// Opens hidden. Throws if there is no display.
    Window();
    ~Window();

    /// Physical pixels for each of a 96 dpi screen's, on the display that the window is on.
    float displayScale() const;
    glm::vec2 displaySize() const;
    void show(glm::vec2 size, glm::vec2 smallest);
    glm::vec2 size() const;
    void setTitle(const std::string& title);
    void toggleFullScreen();

    /// Sleeps until something happens, or for `timeout`. It takes no more than one change of a key or button at a
    /// time, so that a quick click is seen, at its place, however slow a turn is.
    Events wait(std::optional<std::chrono::milliseconds> timeout);
    /// Ends `wait`, from any thread.
    static void wake();

    void beginTurn();
    /// Returns whether the window changed.
    bool endTurn(uint32_t background);

    Canvas& canvas() { return *canvas_; }

private:
    /// Returns whether the next event can be taken in the same turn.
    bool take(const SDL_Event& event, Events& events);
    float pixelsPerPoint() const;

    SDL_Window* window_ = nullptr;
    std::unique_ptr<Canvas> canvas_;
    std::optional<glm::vec2> pointer_;
    std::array<bool, 3> buttons_{};
    uint16_t modifiers_ = 0;
};

}  // namespace farframe::viewer
