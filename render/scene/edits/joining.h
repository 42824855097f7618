#pragma once

#include <memory>
#include <span>

#include "render/scene/edits/edits.h"
#include "render/scene/edits/parts.h"

namespace farframe::render {

/// `base` with the additions appended, each as a tree that hangs nowhere yet. Lists them in `parts`. The result views
/// the others' bulk data, and must not outlive them.
Scene join(const Scene& base, const std::map<uint, Addition>& additions,
           std::span<const std::shared_ptr<const Scene>> models, Parts& parts);

}  // namespace farframe::render
