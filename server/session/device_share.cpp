#include "server/session/device_share.h"

#include <algorithm>
#include <memory>

namespace farframe::server {

void DeviceShare::runStill(const std::function<void()>& frame, const std::function<void()>& whileWaiting) {
    constexpr Seconds kPatience{0.1};
    const auto leave = [this](const void* ticket) {
        const std::scoped_lock lock(mutex_);
        std::erase(queue_, ticket);
        turnEnded_.notify_all();
    };
    const std::unique_ptr<const void, decltype(leave)> ticket(&leave, leave);

    std::unique_lock lock(mutex_);
    queue_.push_back(ticket.get());
    while (queue_.front() != ticket.get() || currentTime() < stillsResumeAt_) {
        const Time resumeAt = queue_.front() == ticket.get() ? stillsResumeAt_ : kNever;
        turnEnded_.wait_until(lock, std::min(resumeAt, currentTime() + kPatience));
        lock.unlock();
        whileWaiting();
        lock.lock();
    }
    lock.unlock();

    const Time start = currentTime();
    frame();
    const Time end = currentTime();
    lock.lock();
    if (liveFrameAt_.load() > start - kPatience) stillsResumeAt_ = end + (end - start);
}

}  // namespace farframe::server
