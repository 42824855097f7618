#pragma once

#include <list>
#include <memory>

#include "client/viewer/model/image.h"

struct ImDrawData;
struct SDL_Renderer;
struct SDL_Texture;
struct SDL_Window;

namespace farframe::viewer {

struct Sampling {
    bool smooth = false;
    bool blended = false;
    bool operator==(const Sampling&) const = default;
};

/// Draws Dear ImGui's lists with SDL's renderer, which uses whatever the machine has, down to no OpenGL at all.
class Canvas {
public:
    explicit Canvas(SDL_Window* window);
    ~Canvas();

    /// For this turn's draw lists. An image is uploaded once, and kept for as long as anyone else holds it.
    void* texture(const Image& image, Sampling sampling);
    /// Does nothing, and returns false, if the window would look as it does already.
    bool present(const ImDrawData& lists, uint32_t background);
    /// The window has lost what it showed.
    void invalidate() { drawn_ = 0; }

    SDL_Renderer* renderer() const { return renderer_.get(); }

private:
    struct Upload {
        Image image;
        Sampling sampling;
        std::shared_ptr<SDL_Texture> texture;
        bool inUse = true;
    };

    void draw(const ImDrawData& lists);

    std::shared_ptr<SDL_Renderer> renderer_;
    std::list<Upload> uploads_;
    size_t drawn_ = 0;
};

}  // namespace farframe::viewer
