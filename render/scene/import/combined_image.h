#pragma once

#include "render/scene/import/image_file.h"

namespace farframe::render::gltf {

/// The extension by which a converted model's image names its parts. Other formats keep in separate files what glTF
/// packs into one.
constexpr std::string_view kCombinedImageExtension = "FARFRAME_combined_image";

enum class ImageRole {
    color,
    opacity,    // goes to alpha: its own alpha if it has any, or else its brightness
    roughness,  // to green
    metalness,  // to blue
    bump,       // a normal map, or if it is grey, heights to make one from
};
constexpr std::string_view kImageRoleNames[] = {"color", "opacity", "roughness", "metalness", "bump"};

struct ImagePart {
    ImageRole role;
    const ImageFile* image;
};

/// As large as its largest part, and white where no part has a say. The parts are in the order of their roles.
std::unique_ptr<ImageFile> combineImages(std::vector<ImagePart> parts);

}  // namespace farframe::render::gltf
