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
    // Lower two of the device's limits, so that a small scene can be at their edge.
    uint32_t mostBoundBytes = UINT32_MAX;  // maxStorageBufferRange
    uint32_t mostWorkGroups = UINT32_MAX;  // maxComputeWorkGroupCount[0]
};

struct DeviceInfo {
    std::string name;
    std::string kind;  // "discrete GPU", "integrated GPU", "virtual GPU", "CPU" or "other"
    std::string driver;
    bool isCpu = false;
    bool prefersBlockCompression = false;  // for ImportOptions::keepBlockCompression
    uint64_t memoryBytes = 0;  // the most that we may take: the memory limit, or else all that the device has
};

/// Any number of threads may share the device.
std::shared_ptr<Device> openDevice(const DeviceOptions& options = {});
const DeviceInfo& describe(const Device& device);
uint64_t allocatedBytes(const Device& device);

/// How many warnings and errors the validation layer has logged in this process.
int validationMessageCount();

}  // namespace farframe::render::gpu
