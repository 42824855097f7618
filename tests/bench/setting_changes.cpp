// Changes settings in a session whose camera keeps moving. For each change it prints a line of JSON: how long it took
// to show, and the longest wait for a frame from the change until the next.

#include <fmt/core.h>

#include <chrono>

#include "tests/bench/client_main.h"
#include "tests/bench/polled_session.h"

namespace farframe::client {
namespace {

using Clock = std::chrono::steady_clock;

constexpr int kFramesToSettle = 40;
constexpr int kFramesAfterChange = 20;

double millisecondsSince(Clock::time_point start) {
    return std::chrono::duration<double, std::milli>(Clock::now() - start).count();
}

class MovingSession {
public:
    MovingSession(Connection& connection, const v1::Input& first) : session_(connection, first) {}

    /// Waits for a frame, and moves the camera on.
    v1::Frame next() {
        v1::Frame frame = session_.next().frame;
        if (!move_.has_camera()) *move_.mutable_camera() = frame.info().camera().camera();
        auto& target = *move_.mutable_camera()->mutable_target();
        target.set_y(target.y() + 1e-4);
        session_->send(move_);
        return frame;
    }

    uint64_t change(const std::string& name, const std::string& value) {
        v1::Input input;
        v1::View& view = *input.mutable_view() = session_->view();
        (name == "pipeline" ? *view.mutable_pipeline() : (*view.mutable_settings())[name]) = value;
        return session_->send(input);
    }

private:
    v1::Input move_;
    PolledSession session_;
};

void measureChanges(const ConnectionOptions& server, const ViewOptions& view, const std::vector<std::string>& changes) {
    Connection connection(server);
    v1::Input first;
    *first.mutable_view() = openView(connection, view);
    MovingSession session(connection, first);
    for (int settled = 0; settled < kFramesToSettle;) settled += session.next().stand_in() ? 0 : 1;

    for (const std::string& change : changes) {
        const Clock::time_point start = Clock::now();
        const uint64_t sequence =
            session.change(change.substr(0, change.find('=')), change.substr(change.find('=') + 1));
        std::optional<double> shownMs;
        double longestGapMs = 0;
        for (int after = 0; after < kFramesAfterChange;) {
            const Clock::time_point waitingSince = Clock::now();
            const v1::Frame frame = session.next();
            longestGapMs = std::max(longestGapMs, millisecondsSince(waitingSince));
            if (frame.input_sequence() < sequence || frame.stand_in()) continue;
            if (after++ == 0) shownMs = millisecondsSince(start);
        }
        fmt::print("{{\"change\": \"{}\", \"shown_ms\": {:.0f}, \"longest_gap_ms\": {:.0f}}}\n", change,
                   shownMs.value(), longestGapMs);
    }
}

}  // namespace
}  // namespace farframe::client

int main(int argc, char** argv) {
    std::vector<std::string> changes;
    return farframe::client::runWithView(
        argc, argv,
        [&](CLI::App& app) { app.add_option("--change", changes, "NAME=VALUE: a setting, or the pipeline"); },
        [&](const auto& server, const auto& view) { farframe::client::measureChanges(server, view, changes); });
}
