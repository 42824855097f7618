#pragma once

namespace farframe::render {

/// From now on the allocator keeps what is freed. A software rasteriser allocates and frees its bins for every draw:
/// left alone, glibc hands those pages back to the kernel each time, and triangles cost four times as much.
void keepFreedPages();

/// Hands them back once. Call it after work that took much memory for a short time, since each of the allocator's
/// arenas would else keep the most that was ever taken from it.
void returnFreedPages();

}  // namespace farframe::render
