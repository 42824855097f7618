#include "client/viewer/model/tasks.h"

namespace farframe::viewer {

void Tasks::start(std::string title, Work work, OnFailure onFailure) {
    const auto task = running_.insert(running_.end(), {.title = std::move(title)});
    task->thread = std::jthread(
        [this, task, work = std::move(work), onFailure = std::move(onFailure)](const std::stop_token& stop) {
            const client::Monitor monitor{
                .onProgress = [&](const v1::Progress& now) { inbox_.post([task, now] { task->progress = now; }); },
                .onWarning =
                    [&](const std::string& text) {
                        inbox_.post([this, text] { notices_.add(Notice::Kind::warning, text); });
                    },
                .stop = stop};
            try {
                inbox_.post(work(monitor));
            } catch (const std::exception& error) {
                inbox_.post([this, onFailure, cancelled = stop.stop_requested(), text = std::string(error.what())] {
                    if (onFailure) return onFailure(text);
                    if (!cancelled) notices_.add(Notice::Kind::error, text);
                });
            }
            inbox_.post([this, task] { running_.erase(task); });
        });
}

}  // namespace farframe::viewer
