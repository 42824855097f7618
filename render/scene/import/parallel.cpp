#include "render/scene/import/parallel.h"

#include <algorithm>
#include <atomic>
#include <future>
#include <thread>
#include <vector>

namespace farframe::render::gltf {

void runInParallel(std::string_view stage, size_t count, const Progress& progress,
                   const std::function<void(size_t)>& job) {
    if (count == 0) return;
    std::atomic<size_t> next = 0, done = 0;
    const auto work = [&](const Progress& report) {
        try {
            for (size_t index = next++; index < count; index = next++) {
                if (report) report(stage, done, count);
                job(index);
                ++done;
            }
        } catch (...) {
            next = count;
            throw;
        }
    };

    // Enough to load quickly, and few enough to leave a server's other sessions their cores.
    constexpr size_t kMostThreads = 4;
    const size_t threads = std::min<size_t>({count, kMostThreads, std::thread::hardware_concurrency()});
    std::vector<std::future<void>> workers;
    for (size_t i = 1; i < threads; ++i) workers.push_back(std::async(std::launch::async, work, Progress()));
    work(progress);
    for (std::future<void>& worker : workers) worker.get();
    if (progress) progress(stage, count, count);
}

}  // namespace farframe::render::gltf
