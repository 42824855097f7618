#include "render/scene/import/texture_budget.h"

#include <set>

#include "render/base/text.h"
#include "render/scene/import/budget.h"

namespace farframe::render::gltf {

TextureBudget::TextureBudget(std::span<TextureJob> jobs, const ImportOptions& options, Warnings& warnings)
    : options_(options) {
    if (jobs.empty()) return;
    uint64_t total = 0;
    // Each an amount and a job's index.
    std::set<std::pair<uint64_t, size_t>, std::greater<>> shrinkable, working;
    const auto weigh = [&](size_t index) {
        constexpr uint kSmallestSide = 16;
        TextureJob& job = jobs[index];
        total -= job.cost.bytes;
        working.erase({job.cost.workingBytes, index});
        job.cost = textureCost(*job.image, job.use, options, job.droppedLevels);
        total += job.cost.bytes;
        working.emplace(job.cost.workingBytes, index);
        if (std::max(job.image->size.x, job.image->size.y) >> job.droppedLevels > kSmallestSide)
            shrinkable.emplace(job.cost.bytes, index);
    };
    for (size_t i = 0; i < jobs.size(); ++i) weigh(i);

    const uint64_t wanted = total;
    const auto exceedsDevice = [&] { return options.deviceBudget != 0 && total > options.deviceBudget; };
    const auto exceedsMemory = [&] {
        return options.memoryBudget != 0 && total + working.begin()->first > options.memoryBudget;
    };
    bool forDevice = false;
    while (!shrinkable.empty() && (exceedsDevice() || exceedsMemory())) {
        forDevice = exceedsDevice();
        const size_t largest = shrinkable.extract(shrinkable.begin()).value().second;
        ++jobs[largest].droppedLevels;
        weigh(largest);
    }
    checkMemory("The image " + quote(*jobs[working.begin()->second].name), total + working.begin()->first,
                options.memoryBudget);
    if (options.memoryBudget != 0) freeBytes_ = options.memoryBudget - total;

    const auto shrunk = std::ranges::count_if(jobs, [](const TextureJob& job) { return job.droppedLevels > 0; });
    if (shrunk == 0) return;
    const TextureJob& most = *std::ranges::max_element(jobs, {}, &TextureJob::droppedLevels);
    const uvec2 from = most.image->size, to = mipSize(from, most.droppedLevels);
    warnings.add(
        "Textures need {}, and {} memory has {} for them, so {} of {} lost their largest mips: {} is {}x{}, not {}x{}.",
        bytesInWords(wanted), forDevice ? "the device's" : "the importer's",
        bytesInWords(forDevice ? options.deviceBudget : options.memoryBudget), shrunk, jobs.size(), quote(*most.name),
        to.x, to.y, from.x, from.y);
}

Texture TextureBudget::decode(const TextureJob& job) {
    struct Loan {
        TextureBudget& budget;
        uint64_t bytes;

        ~Loan() {
            const std::scoped_lock lock(budget.mutex_);
            budget.freeBytes_ += bytes;
            budget.freed_.notify_all();
        }
    };
    {
        std::unique_lock lock(mutex_);
        freed_.wait(lock, [&] { return freeBytes_ >= job.cost.workingBytes; });
        freeBytes_ -= job.cost.workingBytes;
    }
    const Loan loan{*this, job.cost.workingBytes};
    return decodeImage(*job.image, job.use, options_, job.droppedLevels);
}

}  // namespace farframe::render::gltf
