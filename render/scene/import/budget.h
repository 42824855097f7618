#pragma once

#include <string>

#include "render/scene/import/document.h"

namespace farframe::render::gltf {

/// An amount of memory for a message: "1.3 GiB".
std::string bytesInWords(uint64_t bytes);

/// Throws outOfMemory if `bytes` are more than a `budget` other than 0. `what` begins the sentence.
void checkMemory(std::string_view what, uint64_t bytes, uint64_t budget);

/// Estimates the geometry and animation from the counts in the JSON, and refuses the scene if they exceed a budget.
/// Returns the options with what is left of each budget for textures.
ImportOptions budgetGeometry(const Document& document, const ImportOptions& options);

}  // namespace farframe::render::gltf
