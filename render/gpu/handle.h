#pragma once

#include <vulkan/vulkan.h>

#include <utility>

namespace farframe::render::gpu {

/// Throws the Error that fits `result`, unless it is a success. `action` completes "while ...".
void check(VkResult result, const char* action);

/// Owns an object of a device.
template <typename T, auto destroy>
class Handle {
public:
    Handle() = default;

    /// Calls a vkCreate... function of the usual form.
    template <typename Create, typename Info>
    Handle(VkDevice device, Create create, const Info& info) : device_(device) {
        check(create(device, &info, nullptr, &object_), "creating an object");
    }

    Handle(VkDevice device, T object) : device_(device), object_(object) {}
    Handle(Handle&& other) noexcept : device_(other.device_), object_(std::exchange(other.object_, T{})) {}

    Handle& operator=(Handle&& other) noexcept {
        std::swap(device_, other.device_);
        std::swap(object_, other.object_);
        return *this;
    }

    ~Handle() {
        if (object_ != T{}) destroy(device_, object_, nullptr);
    }

    T operator*() const { return object_; }

private:
    VkDevice device_ = VK_NULL_HANDLE;
    T object_{};
};

}  // namespace farframe::render::gpu
