#pragma once

#include <array>
#include <cstdint>
#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "farframe/v1/view.pb.h"

namespace farframe::drake {

using LabelColor = std::array<uint8_t, 3>;

/// A glTF file, taken apart into what stays from one request to the next and what moves.
struct PosedScene {
    /// Without transforms and cameras, so that all files which differ only in those have the same. No node in it has
    /// more than one label colour.
    nlohmann::json document;
    /// The transforms.
    v1::Edits edits;
    /// Only its eye, target and up.
    v1::Camera camera;
    /// By `object_id`.
    std::vector<LabelColor> labelColors;
    /// Whether any material may let what is behind it show through.
    bool seeThrough = false;
};

/// Throws an Error unless the text is glTF with a camera. The rest is for the server's importer to judge.
PosedScene takeApart(const std::string& gltf);

}  // namespace farframe::drake
