#include "client/viewer/platform/window.h"

#include <SDL.h>
#include <fmt/core.h>
#include <imgui.h>
#if __has_include(<backends/imgui_impl_sdl2.h>)
#include <backends/imgui_impl_sdl2.h>
#else
#include <backends/imgui_impl_sdl.h>
#endif

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <stdexcept>
#include <string_view>

namespace farframe::viewer {
namespace {

void startVideo() {
    SDL_SetHint(SDL_HINT_VIDEO_ALLOW_SCREENSAVER, "1");
    SDL_SetHint(SDL_HINT_VIDEO_X11_NET_WM_BYPASS_COMPOSITOR, "0");
    const bool started = SDL_Init(SDL_INIT_VIDEO) == 0;
    // With no display, SDL settles for a driver that shows nothing.
    const bool unseen = started && std::getenv("SDL_VIDEODRIVER") == nullptr &&
                        std::string_view(SDL_GetCurrentVideoDriver()) == "offscreen";
    if (!started || unseen) {
        throw std::runtime_error(
            "There is no display to open a window on: set DISPLAY, or use `farframe dump` or `farframe record`.");
    }
}

}  // namespace

Window::Window() {
    startVideo();
    // Asking for OpenGL now saves the renderer from making the window anew; without it, the renderer manages too.
    for (const Uint32 api : {Uint32{SDL_WINDOW_OPENGL}, Uint32{0}}) {
        if (window_ != nullptr) break;
        window_ = SDL_CreateWindow("Farframe", SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED, 640, 360,
                                   api | SDL_WINDOW_HIDDEN | SDL_WINDOW_RESIZABLE | SDL_WINDOW_ALLOW_HIGHDPI);
    }
    if (window_ == nullptr) throw std::runtime_error(fmt::format("Cannot open a window: {}.", SDL_GetError()));
    canvas_ = std::make_unique<Canvas>(window_);

    ImGui::CreateContext();
    ImGui::GetIO().IniFilename = nullptr;
    ImGui::GetIO().BackendFlags |= ImGuiBackendFlags_RendererHasVtxOffset;
#if IMGUI_VERSION_NUM >= 18700
    ImGui::GetIO().ConfigInputTrickleEventQueue = false;  // `wait` ends a turn at each press and release
    ImGui_ImplSDL2_InitForSDLRenderer(window_, canvas_->renderer());
#else
    ImGui_ImplSDL2_InitForSDLRenderer(window_);
#endif
}

Window::~Window() {
    ImGui_ImplSDL2_Shutdown();
    ImGui::DestroyContext();
    canvas_.reset();
    SDL_DestroyWindow(window_);
    SDL_Quit();
}

glm::vec2 Window::size() const {
    glm::ivec2 pixels(0);
    SDL_GetRendererOutputSize(canvas_->renderer(), &pixels.x, &pixels.y);
    return pixels;
}

float Window::pixelsPerPoint() const {
    int points = 0;
    SDL_GetWindowSize(window_, &points, nullptr);
    return points > 0 ? size().x / static_cast<float>(points) : 1;
}

float Window::displayScale() const {
    // Wayland counts a window in points. X11 counts in pixels, and only the desktop or the monitor tells their size.
    if (pixelsPerPoint() > 1) return std::round(pixelsPerPoint() * 4) / 4;
    if (const char* desktop = std::getenv("GDK_SCALE")) return std::clamp(std::strtof(desktop, nullptr), 1.0F, 4.0F);
    float dpi = 0;
    SDL_GetDisplayDPI(SDL_GetWindowDisplayIndex(window_), nullptr, &dpi, nullptr);
    // A dense screen with few pixels is a small laptop's, which has no room to spare.
    const float roomFor = displaySize().y / 900;
    return std::clamp(std::floor(std::min(dpi / 96, roomFor) * 4) / 4, 1.0F, 4.0F);
}

glm::vec2 Window::displaySize() const {
    SDL_Rect bounds{0, 0, 1920, 1080};
    SDL_GetDisplayUsableBounds(SDL_GetWindowDisplayIndex(window_), &bounds);
    return glm::vec2(bounds.w, bounds.h) * pixelsPerPoint();
}

void Window::show(glm::vec2 size, glm::vec2 smallest) {
    const glm::ivec2 points = size / pixelsPerPoint();
    const glm::ivec2 fewest = smallest / pixelsPerPoint();
    SDL_SetWindowMinimumSize(window_, std::min(fewest.x, points.x), std::min(fewest.y, points.y));
    SDL_SetWindowSize(window_, points.x, points.y);
    SDL_SetWindowPosition(window_, SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED);
    SDL_ShowWindow(window_);
}

void Window::setTitle(const std::string& title) {
    if (title != SDL_GetWindowTitle(window_)) SDL_SetWindowTitle(window_, title.c_str());
}

void Window::toggleFullScreen() {
    const bool full = (SDL_GetWindowFlags(window_) & SDL_WINDOW_FULLSCREEN) != 0;
    SDL_SetWindowFullscreen(window_, full ? 0 : SDL_WINDOW_FULLSCREEN_DESKTOP);
}

Events Window::wait(std::optional<std::chrono::milliseconds> timeout) {
    Events events;
    SDL_Event event;
    bool got = SDL_WaitEventTimeout(&event, timeout ? static_cast<int>(timeout->count()) : -1) != 0;
    events.any = got;
    while (got && take(event, events)) {
        got = SDL_PeepEvents(&event, 1, SDL_GETEVENT, SDL_FIRSTEVENT, SDL_LASTEVENT) > 0;
    }
    return events;
}

void Window::wake() {
    SDL_Event event{.type = SDL_USEREVENT};
    SDL_PushEvent(&event);
}

bool Window::take(const SDL_Event& event, Events& events) {
    ImGui_ImplSDL2_ProcessEvent(&event);
    switch (event.type) {
        case SDL_QUIT:
            events.quit = true;
            return false;
        case SDL_MOUSEMOTION: {
            pointer_ = glm::vec2(event.motion.x, event.motion.y);
            // Dear ImGui has to see the pointer arrive before the press, or it takes the move for a drag.
            SDL_Event next;
            return SDL_PeepEvents(&next, 1, SDL_PEEKEVENT, SDL_FIRSTEVENT, SDL_LASTEVENT) > 0 &&
                   next.type != SDL_MOUSEBUTTONDOWN && next.type != SDL_MOUSEBUTTONUP;
        }
        case SDL_MOUSEBUTTONDOWN:
        case SDL_MOUSEBUTTONUP:
            pointer_ = glm::vec2(event.button.x, event.button.y);
            if (event.button.button == SDL_BUTTON_LEFT) buttons_[0] = event.button.state == SDL_PRESSED;
            if (event.button.button == SDL_BUTTON_RIGHT) buttons_[1] = event.button.state == SDL_PRESSED;
            if (event.button.button == SDL_BUTTON_MIDDLE) buttons_[2] = event.button.state == SDL_PRESSED;
            return false;
        case SDL_KEYDOWN:
            events.press = {event.key.keysym.sym, (event.key.keysym.mod & KMOD_CTRL) != 0,
                            (event.key.keysym.mod & KMOD_SHIFT) != 0};
            events.repeated = event.key.repeat != 0;
            [[fallthrough]];
        case SDL_KEYUP:
            modifiers_ = event.key.keysym.mod;
            return false;
        case SDL_MOUSEWHEEL:
            return false;
        case SDL_DROPFILE:
            events.droppedFiles.emplace_back(event.drop.file);
            SDL_free(event.drop.file);
            return true;
        case SDL_WINDOWEVENT:
            if (event.window.event == SDL_WINDOWEVENT_LEAVE && buttons_ == std::array<bool, 3>{}) pointer_.reset();
            canvas_->invalidate();
            return true;
        default:
            return true;
    }
}

void Window::beginTurn() {
    ImGui_ImplSDL2_NewFrame();
    // The back end asks SDL for the newest state of the pointer and the modifiers, which is ahead of the events taken.
    ImGuiIO& io = ImGui::GetIO();
    const glm::vec2 pointer = pointer_ ? *pointer_ * pixelsPerPoint() : glm::vec2(-FLT_MAX);
#if IMGUI_VERSION_NUM >= 18700
    io.AddMousePosEvent(pointer.x, pointer.y);  // the rest comes from the events themselves
#else
    io.MousePos = {pointer.x, pointer.y};
    std::ranges::copy(buttons_, io.MouseDown);
    io.KeyCtrl = (modifiers_ & KMOD_CTRL) != 0;
    io.KeyShift = (modifiers_ & KMOD_SHIFT) != 0;
#endif
    io.DisplaySize = {size().x, size().y};
    io.DisplayFramebufferScale = {1, 1};
    ImGui::NewFrame();
}

bool Window::endTurn(uint32_t background) {
    ImGui::Render();
    return canvas_->present(*ImGui::GetDrawData(), background);
}

}  // namespace farframe::viewer
