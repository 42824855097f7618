#pragma once

#include <functional>

#include "render/scene/environment.h"
#include "render/scene/scene.h"

// A prepared scene or environment is the result of an import as flat bytes, which can be mapped and uploaded. Only the
// build that wrote them can read them, so they suit a cache and nothing that has to last.
namespace farframe::render {

void writePrepared(const Scene& scene, const std::function<void(std::span<const std::byte>)>& sink);
void writePrepared(const Environment& environment, const std::function<void(std::span<const std::byte>)>& sink);

/// For a Scene or an Environment. Whatever the bytes, the result is safe to draw; otherwise it throws DamagedArchive,
/// or an Error for what exceeds a limit. With the `file` that they start, bulk data stays there and is not copied.
template <typename T>
T readPrepared(std::span<const std::byte> bytes, const std::shared_ptr<const MappedFile>& file = nullptr);

}  // namespace farframe::render
