#pragma once

#include <string>
#include <string_view>

#include "render/scene/import/bytes.h"
#include "render/scene/import/data_uri.h"
#include "render/scene/import/text.h"

namespace farframe::render::gltf {

/// A reference's last step, unescaped, unquoted and in lower case. Assimp hands on references a little changed, so a
/// ResourceLoader should also know each file by this.
inline std::string shortKeyOf(std::string_view reference) {
    const auto unescaped = decodeDataUri("data:," + std::string(reference));
    std::string key = lowerCase(unescaped ? asText(*unescaped) : reference);
    std::erase(key, '"');
    return key.substr(key.find_last_of("/\\") + 1);
}

}  // namespace farframe::render::gltf
