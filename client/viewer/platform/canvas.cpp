#include "client/viewer/platform/canvas.h"

#include <SDL.h>
#include <imgui.h>

#include <algorithm>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>

namespace farframe::viewer {
namespace {

std::span<ImDrawList* const> listsOf(const ImDrawData& data) {
    return {data.CmdListsCount > 0 ? &data.CmdLists[0] : nullptr, static_cast<size_t>(data.CmdListsCount)};
}

size_t fingerprint(const ImDrawData& data) {
    size_t hash = 1;
    const auto mix = [&](const auto& vector) {
        const std::string_view bytes(reinterpret_cast<const char*>(vector.Data), vector.size_in_bytes());
        hash = hash * 31 + std::hash<std::string_view>()(bytes);
    };
    for (const ImDrawList* list : listsOf(data)) {
        mix(list->CmdBuffer);
        mix(list->VtxBuffer);
    }
    return hash;
}

}  // namespace

Canvas::Canvas(SDL_Window* window) {
    SDL_Renderer* renderer = SDL_CreateRenderer(window, -1, SDL_RENDERER_PRESENTVSYNC);
    if (renderer == nullptr) throw std::runtime_error(std::string("Cannot draw in a window: ") + SDL_GetError() + ".");
    renderer_.reset(renderer, SDL_DestroyRenderer);
}

Canvas::~Canvas() = default;

void* Canvas::texture(const Image& image, Sampling sampling) {
    auto upload = std::ranges::find_if(
        uploads_, [&](const Upload& old) { return old.image == image && old.sampling == sampling; });
    if (upload == uploads_.end()) {
        // Each picture of a video takes the texture of the one before.
        upload = std::ranges::find_if(uploads_, [&](const Upload& old) {
            return !old.inUse && old.image.use_count() == 1 && old.image->width == image->width &&
                   old.image->height == image->height;
        });
        if (upload == uploads_.end()) {
            SDL_Texture* texture = SDL_CreateTexture(renderer(), SDL_PIXELFORMAT_RGBA32, SDL_TEXTUREACCESS_STATIC,
                                                     static_cast<int>(image->width), static_cast<int>(image->height));
            upload = uploads_.insert(uploads_.end(), {.texture = {texture, SDL_DestroyTexture}});
        }
        upload->image = image;
        upload->sampling = sampling;
        // The filter goes first: setting it binds the texture behind the back of SDL 2.26's own OpenGL state, which the
        // upload then resets.
        SDL_SetTextureScaleMode(upload->texture.get(), sampling.smooth ? SDL_ScaleModeLinear : SDL_ScaleModeNearest);
        SDL_SetTextureBlendMode(upload->texture.get(), sampling.blended ? SDL_BLENDMODE_BLEND : SDL_BLENDMODE_NONE);
        SDL_UpdateTexture(upload->texture.get(), nullptr, image->rgba.data(), static_cast<int>(image->width) * 4);
        invalidate();
    }
    upload->inUse = true;
    return upload->texture.get();
}

bool Canvas::present(const ImDrawData& lists, uint32_t background) {
    const size_t wanted = fingerprint(lists);
    const bool changed = std::exchange(drawn_, wanted) != wanted;
    if (changed) {
        SDL_RenderSetClipRect(renderer(), nullptr);
        SDL_SetRenderDrawColor(renderer(), background & 0xFF, background >> 8 & 0xFF, background >> 16 & 0xFF, 0xFF);
        SDL_RenderClear(renderer());
        draw(lists);
        SDL_RenderPresent(renderer());
    }
    std::erase_if(uploads_, [](const Upload& upload) { return upload.image.use_count() == 1; });
    for (Upload& upload : uploads_) upload.inUse = false;
    return changed;
}

void Canvas::draw(const ImDrawData& lists) {
    constexpr int kStride = sizeof(ImDrawVert);
    for (const ImDrawList* list : listsOf(lists)) {
        for (const ImDrawCmd& command : list->CmdBuffer) {
            const ImVec4& bounds = command.ClipRect;
            const SDL_Rect clip{static_cast<int>(bounds.x), static_cast<int>(bounds.y),
                                static_cast<int>(bounds.z - bounds.x), static_cast<int>(bounds.w - bounds.y)};
            if (command.ElemCount == 0 || SDL_RectEmpty(&clip) == SDL_TRUE) continue;
            SDL_RenderSetClipRect(renderer(), &clip);
            const ImDrawVert& first = list->VtxBuffer[static_cast<int>(command.VtxOffset)];
            SDL_RenderGeometryRaw(renderer(), static_cast<SDL_Texture*>(command.TextureId), &first.pos.x, kStride,
                                  reinterpret_cast<const SDL_Color*>(&first.col), kStride, &first.uv.x, kStride,
                                  list->VtxBuffer.Size - static_cast<int>(command.VtxOffset),
                                  list->IdxBuffer.Data + command.IdxOffset, static_cast<int>(command.ElemCount),
                                  sizeof(ImDrawIdx));
        }
    }
}

}  // namespace farframe::viewer
