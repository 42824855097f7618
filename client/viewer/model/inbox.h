#pragma once

#include <functional>
#include <mutex>
#include <utility>
#include <vector>

namespace farframe::viewer {

/// Hands work from other threads to the interface's, so that the model needs no locks.
class Inbox {
public:
    using Letter = std::function<void()>;

    /// `wake` makes the interface's thread call `open` soon.
    explicit Inbox(std::function<void()> wake) : wake_(std::move(wake)) {}

    void post(Letter letter) {
        {
            const std::scoped_lock lock(mutex_);
            letters_.push_back(std::move(letter));
        }
        wake_();
    }

    void open() {
        std::unique_lock lock(mutex_);
        const std::vector<Letter> letters = std::exchange(letters_, {});
        lock.unlock();
        for (const Letter& letter : letters) letter();
    }

private:
    std::function<void()> wake_;
    std::mutex mutex_;
    std::vector<Letter> letters_;
};

}  // namespace farframe::viewer
