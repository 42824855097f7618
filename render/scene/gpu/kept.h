#pragma once

#include "render/base/archive.h"
#include "render/base/error.h"
#include "render/scene/derived_cache.h"
#include "render/scene/gpu/scene_layout.h"

namespace farframe::render {

/// What `make` gives for this layout and name, from the scene's cache if an earlier run left it there. `make` returns
/// a `std::optional<T>`, which is empty if it was stopped.
template <typename T, typename Make>
std::optional<T> keptOrMade(const SceneLayout& layout, const std::string& name, const Make& make) {
    const DerivedCache* cache = layout.scene->cache();
    if (cache == nullptr) return make();
    const std::string key = fmt::format("{} of {}/{}", name, layout.subscene, layout.variant.value_or(UINT32_MAX));
    if (const auto kept = cache->find(key)) return fromArchive<T>(*kept);
    std::optional<T> made = make();
    if (made) cache->keep(key, toArchive(*made));
    return made;
}

}  // namespace farframe::render
