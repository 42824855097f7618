// For headers that both C++ and GLSL include. Blocks use the scalar layout, which packs a struct of
// 32-bit members exactly as C++ does.
#ifndef FARFRAME_SHADERS_SHARED_H
#define FARFRAME_SHADERS_SHARED_H

#ifdef __cplusplus

#include "render/base/math.h"

#define SHARED_BEGIN namespace farframe::render {
#define SHARED_END }

#else

#extension GL_EXT_scalar_block_layout : require

#define SHARED_BEGIN
#define SHARED_END

#endif

#endif
