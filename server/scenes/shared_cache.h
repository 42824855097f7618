#pragma once

#include <algorithm>
#include <condition_variable>
#include <deque>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <string>

#include "render/base/progress.h"

namespace farframe::server {

/// Loads each key's value once, however many ask for it at a time, and finds it again for as long as anyone holds
/// it. The last few stay a while longer. A load holds up only those who want the same key.
template <typename T>
class SharedCache {
public:
    using Value = std::shared_ptr<const T>;
    using Load = std::function<Value(const render::Progress&)>;

    explicit SharedCache(size_t recentCount) : recentCount_(recentCount) {}

    /// Those who wait hear of the loader's progress. If the loader fails or is cancelled, one of them takes over.
    Value get(const std::string& key, const Load& load, const render::Progress& progress) {
        Value value = findOrClaim(key, progress);
        if (!value) value = loadClaimed(key, load, progress);
        remember(value);
        return value;
    }

    /// Lets go of the recent values. Returns whether that freed any.
    bool dropRecent() {
        std::deque<Value> dropped;
        const std::scoped_lock lock(mutex_);
        dropped.swap(recent_);
        return std::ranges::any_of(dropped, [](const Value& value) { return value.use_count() == 1; });
    }

private:
    struct Loading {
        std::string stage = "loading";
        uint64_t done = 0;
        uint64_t total = 0;
    };

    /// Null means that the caller is now the key's loader.
    Value findOrClaim(const std::string& key, const render::Progress& progress) {
        std::unique_lock lock(mutex_);
        while (!loadEnded_.wait_for(lock, std::chrono::milliseconds(100), [&] { return !loading_.contains(key); })) {
            const Loading state = loading_.at(key);
            lock.unlock();
            progress(state.stage, state.done, state.total);
            lock.lock();
        }
        std::erase_if(loaded_, [](const auto& entry) { return entry.second.expired(); });
        Value value = loaded_[key].lock();
        if (!value) loading_[key] = {};
        return value;
    }

    Value loadClaimed(const std::string& key, const Load& load, const render::Progress& progress) {
        const auto endLoad = [&](const Value& value) {
            const std::scoped_lock lock(mutex_);
            loading_.erase(key);
            loaded_[key] = value;
            loadEnded_.notify_all();
            return value;
        };
        try {
            return endLoad(load([&](std::string_view stage, uint64_t done, uint64_t total) {
                progress(stage, done, total);
                const std::scoped_lock lock(mutex_);
                loading_[key] = {std::string(stage), done, total};
            }));
        } catch (...) {
            endLoad(nullptr);
            throw;
        }
    }

    void remember(const Value& value) {
        Value dropped;  // destroyed once the lock is free
        const std::scoped_lock lock(mutex_);
        std::erase(recent_, value);
        recent_.push_back(value);
        if (recent_.size() <= recentCount_) return;
        dropped = std::move(recent_.front());
        recent_.pop_front();
    }

    size_t recentCount_;
    std::mutex mutex_;
    std::condition_variable loadEnded_;
    std::map<std::string, Loading> loading_;
    std::map<std::string, std::weak_ptr<const T>> loaded_;
    std::deque<Value> recent_;
};

}  // namespace farframe::server
