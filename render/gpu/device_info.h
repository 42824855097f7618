#pragma once

#include <cstdint>
#include <memory>
#include <string>

namespace farframe::render::gpu {

class Device;

struct DeviceOptions {
    /// An index or a part of a name. Empty prefers a discrete GPU, then any other GPU, then a CPU.
    std::string selector;
    /// Loads the Khronos validation layer with synchronisation checks. FARFRAME_VALIDATION=1 does so too.
    bool validation = false;
    /// Allocations past this many bytes in all fail with ErrorKind::outOfMemory. 0 leaves it to the device.
    uint64_t memoryLimit = 0;
};

struct DeviceInfo {
    std::string name;
    std::string kind;  // "discrete GPU", "integrated GPU", "virtual GPU", "CPU" or "other"
    std::string driver;
    bool isCpu = false;
    bool prefersBlockCompression = false;  // for ImportOptions::keepBlockCompression
};

/// Any number of threads may share the device.
std::shared_ptr<Device> openDevice(const DeviceOptions& options = {});
const DeviceInfo& describe(const Device& device);
uint64_t allocatedBytes(const Device& device);

/// How many warnings and errors the validation layer has logged in this process.
int validationMessageCount();

}  // namespace farframe::render::gpu
