#include "render/graph/resource_pool.h"

namespace farframe::render {
namespace {

// Long enough for passes and taps that run now and then to find their memory again.
constexpr uint64_t kIdleFrames = 16;

}  // namespace

ResourcePool::Entry ResourcePool::describe(const Resource& resource, const Slot& slot) {
    // Later frames may use a persistent image in ways that this one does not.
    const bool anyUse = resource.image && resource.lifetime == Lifetime::persistent;
    return {resource.key, resource.image, anyUse ? 0 : slot.usage, resource.bytes()};
}

ResourcePool::Entry* ResourcePool::claim(const Entry& wanted) {
    for (Entry& entry : entries_) {
        if (entry.lastFrame != frame_ && entry.bytes == wanted.bytes && entry.usage == wanted.usage &&
            entry.image == wanted.image && entry.key == wanted.key) {
            entry.lastFrame = frame_;
            return &entry;
        }
    }
    return nullptr;
}

Backing ResourcePool::create(const Entry& entry) const {
    if (!entry.image) return {.buffer = std::make_shared<gpu::Buffer>(device_, entry.bytes)};
    VkImageUsageFlags usage = entry.usage != 0 ? entry.usage : device_->supportedUsage(entry.image->format);
    if (entry.image->samples > 1) usage &= ~VK_IMAGE_USAGE_STORAGE_BIT;
    return {.image = std::make_shared<gpu::Image>(device_, *entry.image, usage)};
}

std::shared_ptr<const gpu::Buffer> ResourcePool::hostBuffer(uint64_t bytes) {
    std::unique_lock lock(spares_->mutex);
    const auto spare = spares_->bySize.extract(bytes);
    lock.unlock();
    auto buffer =
        spare ? spare.mapped().first : std::make_shared<gpu::Buffer>(device_, bytes, gpu::MemoryUse::readback);
    if (!spare) {
        lock.lock();
        spares_->bytes += bytes;
    }
    return {buffer.get(), [buffer, frame = frame_, pool = std::weak_ptr(spares_)](const gpu::Buffer*) {
                if (const auto spares = pool.lock()) {
                    const std::scoped_lock returning(spares->mutex);
                    spares->bySize.emplace(buffer->size(), std::pair(buffer, frame));
                }
            }};
}

void ResourcePool::evict(uint64_t maxAge) {
    entries_.remove_if([&](const Entry& entry) { return frame_ - entry.lastFrame > maxAge; });
    const std::scoped_lock lock(spares_->mutex);
    std::erase_if(spares_->bySize, [&](const auto& spare) {
        const bool idle = frame_ - spare.second.second > maxAge;
        if (idle) spares_->bytes -= spare.first;
        return idle;
    });
}

std::vector<Backing> ResourcePool::acquire(const Graph& graph, const Plan& plan, SyncStates& states) {
    ++frame_;
    const size_t count = plan.slots.size();
    const auto resourceOf = [&](size_t slot) -> const Resource& {
        return graph.resources()[plan.slots[slot].resource];
    };
    const auto isPooled = [&](size_t slot) {
        return resourceOf(slot).lifetime == Lifetime::transient || resourceOf(slot).lifetime == Lifetime::persistent;
    };

    entryOfSlot_.assign(count, nullptr);
    bool grows = false;
    for (size_t slot = 0; slot < count; ++slot) {
        if (!isPooled(slot)) continue;
        entryOfSlot_[slot] = claim(describe(resourceOf(slot), plan.slots[slot]));
        grows |= entryOfSlot_[slot] == nullptr;
    }
    // Make room first: a window that is being resized would else pile up a frame's worth for each size.
    evict(grows ? 0 : kIdleFrames);

    std::vector<Backing> backings(count);
    states.assign(count, {});
    for (size_t slot = 0; slot < count; ++slot) {
        const Resource& resource = resourceOf(slot);
        if (isPooled(slot)) {
            if (entryOfSlot_[slot] == nullptr) {
                Entry entry = describe(resource, plan.slots[slot]);
                entry.backing = create(entry);
                entry.lastFrame = frame_;
                entryOfSlot_[slot] = &entries_.emplace_back(std::move(entry));
            }
            backings[slot] = entryOfSlot_[slot]->backing;
            states[slot] = entryOfSlot_[slot]->states;
        } else if (resource.lifetime == Lifetime::published) {
            backings[slot] = create(describe(resource, plan.slots[slot]));
        } else if (resource.lifetime == Lifetime::host) {
            backings[slot].buffer = resource.hostCopy->buffer = hostBuffer(resource.bytes());
        } else {
            backings[slot] = {resource.importedImage, resource.importedBuffer};
        }
    }
    return backings;
}

void ResourcePool::commit(const SyncStates& states) {
    for (size_t slot = 0; slot < states.size(); ++slot) {
        if (entryOfSlot_[slot] != nullptr) entryOfSlot_[slot]->states = states[slot];
    }
}

uint64_t ResourcePool::bytes() const {
    const std::scoped_lock lock(spares_->mutex);
    uint64_t total = spares_->bytes;
    for (const Entry& entry : entries_) total += entry.bytes;
    return total;
}

}  // namespace farframe::render
