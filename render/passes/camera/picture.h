#pragma once

#include "render/passes/frame.h"

namespace farframe::render {

inline Meaning pictureMeaning(std::string description = "The displayed picture.") {
    return {std::move(description), {{.name = "color", .components = 3, .encoding = Encoding::displayed}}};
}

/// Declares an image of 8-bit sRGB that is fit for display.
inline Image pictureImage(const Frame& frame, std::string_view name, uvec2 size, std::string description) {
    return frame.graph.image(name, {Format::rgba8, size}, pictureMeaning(std::move(description)));
}

inline Image finalImage(const Frame& frame) {
    return frame.graph.image("final", {Format::rgba8, frame.outputSize}, pictureMeaning());
}

}  // namespace farframe::render
