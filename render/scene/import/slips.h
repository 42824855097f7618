#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>

#include "render/scene/import/warnings.h"

namespace farframe::render::gltf {

// Old exporters break the specification in small ways whose meaning is plain, and which other viewers forgive. These
// mend them, with one warning for each kind. What stays wrong is refused where it is read.

/// Replaces the ways that printf, Python and JavaScript spell numbers that are not finite, and drops commas that end a
/// list.
void mendJsonText(std::string& text, Warnings& warnings);

void mendSlips(nlohmann::json& root, Warnings& warnings);

}  // namespace farframe::render::gltf
