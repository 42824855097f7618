#pragma once

#include "render/graph/graph.h"

namespace farframe::render {

/// A step of `pass` that filters an image into one a half or a quarter as wide. No tap counts for more than
/// `brightest`.
void shrinkImage(Graph& graph, std::string_view pass, const Image& from, const Image& to,
                 float brightest = std::numeric_limits<float>::max());

/// Steps of `pass` that fill each mip of `chain` from the one before. Shaders read it through blur_chain.glsl.
void blurDownChain(Graph& graph, std::string_view pass, const Image& chain);

}  // namespace farframe::render
