#include "server/session/warm_renderers.h"

#include <algorithm>

#include "render/base/memory.h"

namespace farframe::server {
namespace {

constexpr size_t kMostIdleRenderers = 8;
constexpr uint64_t kMostIdleBytes = uint64_t{1} << 30;
constexpr Seconds kLongestIdle{20};

}  // namespace

WarmRenderers::WarmRenderers(std::shared_ptr<render::gpu::Device> device)
    : device_(std::move(device)), expiry_(std::bind_front(&WarmRenderers::expire, this)) {}

std::shared_ptr<WarmRenderer> WarmRenderers::lend(const std::string& key) {
    std::unique_ptr<WarmRenderer> warm;
    {
        const std::scoped_lock lock(mutex_);
        if (const auto found = std::ranges::find(idle_.rbegin(), idle_.rend(), key, &Idle::key);
            found != idle_.rend()) {
            warm = std::move(found->warm);
            idle_.erase(std::next(found).base());
        }
    }
    if (!warm) warm = std::make_unique<WarmRenderer>(device_);
    return {warm.release(), [this, key](WarmRenderer* returned) {
                takeBack({key, std::unique_ptr<WarmRenderer>(returned), currentTime()});
            }};
}

void WarmRenderers::takeBack(Idle idle) {
    if (idle.warm->renderer.deviceBytes() > kMostIdleBytes) return;
    std::deque<Idle> dropped;  // destroyed once the lock is free
    const std::scoped_lock lock(mutex_);
    idle_.push_back(std::move(idle));
    uint64_t bytes = 0;
    for (const Idle& kept : idle_) bytes += kept.warm->renderer.deviceBytes();
    for (; idle_.size() > kMostIdleRenderers || bytes > kMostIdleBytes; idle_.pop_front()) {
        bytes -= std::min(bytes, idle_.front().warm->renderer.deviceBytes());
        dropped.push_back(std::move(idle_.front()));
    }
    changed_.notify_all();
}

bool WarmRenderers::dropIdle() {
    std::deque<Idle> dropped;
    const std::scoped_lock lock(mutex_);
    dropped.swap(idle_);
    return !dropped.empty();
}

void WarmRenderers::expire(const std::stop_token& stop) {
    std::unique_lock lock(mutex_);
    while (changed_.wait(lock, stop, [&] { return !idle_.empty(); }) && !stop.stop_requested()) {
        const Time due = idle_.front().since + kLongestIdle;
        if (currentTime() < due) {
            changed_.wait_for(lock, stop, due - currentTime(), [] { return false; });
            continue;
        }
        std::unique_ptr<WarmRenderer> expired = std::move(idle_.front().warm);
        idle_.pop_front();
        lock.unlock();
        expired.reset();
        render::returnFreedPages();
        lock.lock();
    }
}

}  // namespace farframe::server
