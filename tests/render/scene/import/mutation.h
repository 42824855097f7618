#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "tests/render/scene/import/gltf_builder.h"

namespace farframe::test {

/// Small valid files that between them use every feature of the importer.
const std::vector<GltfBuilder>& sampleFiles();

/// The file as a GLB with one fault for each seed: a JSON value changed or removed, or binary data overwritten.
File mutated(const GltfBuilder& file, std::span<const uint32_t> seeds);

}  // namespace farframe::test
