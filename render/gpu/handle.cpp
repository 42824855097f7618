#include "render/gpu/handle.h"

#include "render/base/error.h"

namespace farframe::render::gpu {

void check(VkResult result, const char* action) {
    switch (result) {
        case VK_ERROR_OUT_OF_HOST_MEMORY:
        case VK_ERROR_OUT_OF_DEVICE_MEMORY:
        case VK_ERROR_TOO_MANY_OBJECTS:
            fail(ErrorKind::outOfMemory,
                 "The device ran out of memory while {}; use a smaller size or scene, or fewer sessions.", action);
        case VK_ERROR_DEVICE_LOST:
            fail(ErrorKind::deviceLost, "The device was lost while {}; the server has to be restarted.", action);
        default:
            if (result < 0) fail(ErrorKind::internal, "Vulkan failed with VkResult {} while {}.", int{result}, action);
    }
}

}  // namespace farframe::render::gpu
