#pragma once

#include "render/base/math.h"

namespace farframe::render {

struct CompiledShaders {
    uint count = 0;
    float milliseconds = 0;  // on the host and the device, without the wait behind others' work
};

}  // namespace farframe::render
