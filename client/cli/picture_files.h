#pragma once

#include <string>

#include "client/library/array.h"

namespace farframe::cli {

enum class PictureFormat { png, jpeg, webp, exr };

/// By the extension. Throws for any other.
PictureFormat pictureFormatOf(const std::string& path);

/// `picture` is 8-bit sRGB, RGBA, with straight alpha. JPEG leaves the alpha out.
void writePicture(const std::string& path, PictureFormat format, const client::Array& picture);

/// Makes such a picture of an RGB or RGBA buffer. Each square of `factor` x `factor` pixels becomes one: the mean of
/// their light, weighted by alpha, so that the colour behind an edge does not show in it.
client::Array finishedPicture(const client::Array& buffer, uint32_t factor);

}  // namespace farframe::cli
