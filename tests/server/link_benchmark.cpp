// Streams through a proxy on loopback, and prints what a long and a narrow link cost as ratios within this run.

#include <algorithm>
#include <cmath>
#include <map>
#include <mutex>
#include <thread>

#include "server/base/clock.h"
#include "server/base/log.h"
#include "server/server.h"
#include "tests/server/support/link_proxy.h"
#include "tests/server/support/temporary_folder.h"
#include "tests/server/support/test_client.h"
#include "tests/server/support/test_scenes.h"

namespace farframe::server::test {
namespace {

/// Orbits in front of noise, which is quick to render and takes all the bits that it is given.
class Orbit {
public:
    struct Stretch {
        double framesPerSecond = 0;
        double megabitsPerSecond = 0;
        std::vector<std::pair<Seconds, Seconds>> latencies;  // when in the stretch, and from input to frame

        Seconds medianLatency() const {
            auto sorted = latencies;
            std::ranges::sort(sorted, {}, [](const auto& entry) { return entry.second; });
            return sorted.at(sorted.size() / 2).second;
        }
    };

    Orbit(const Client& client, const v1::View& view)
        : session_(client, view, R"(playback { speed: 1 }
              subscriptions { subscriptions { tap { address: 'final' } video { kilobits_per_second: 12000 } } })") {
        session_.decodes = false;
        mouse_ = std::jthread([this](const std::stop_token& stop) { move(stop); });
        run(3);
    }

    Stretch run(double seconds) {
        Stretch stretch;
        const Time start = currentTime();
        while (currentTime() - start < Seconds(seconds)) {
            const Frame frame = session_.next();
            stretch.framesPerSecond += 1 / seconds;
            stretch.megabitsPerSecond += 8e-6 * static_cast<double>(frame.packets.at(0).data().size()) / seconds;
            if (frame.message.input_sequence() <= shown_) continue;
            shown_ = frame.message.input_sequence();
            const std::scoped_lock lock(mutex_);
            stretch.latencies.emplace_back(currentTime() - start, currentTime() - sentAt_.at(shown_));
        }
        return stretch;
    }

private:
    /// At a mouse's pace. Were each move to wait for a frame, the client's own round trip would set the frame rate.
    void move(const std::stop_token& stop) {
        constexpr Seconds kPeriod{1.0 / 125};
        for (double angle = 0; !stop.stop_requested(); angle += 0.15) {
            const std::string camera = fmt::format("camera {{ eye {{ x: {} z: {} }} target {{}} fov_degrees: 90 }}",
                                                   10 * std::sin(angle), 10 * std::cos(angle));
            const Time now = currentTime();
            {
                const std::scoped_lock lock(mutex_);
                sentAt_[session_.send(camera)] = now;
            }
            std::this_thread::sleep_until(now + kPeriod);
        }
    }

    LiveSession session_;
    std::mutex mutex_;
    std::map<uint64_t, Time> sentAt_;
    uint64_t shown_ = 1;
    std::jthread mouse_;
};

void printStretch(const char* name, const Orbit::Stretch& stretch) {
    fmt::print("{:<28}{:6.1f} frames/s {:6.2f} Mbit/s {:6.0f} ms median latency\n", name, stretch.framesPerSecond,
               stretch.megabitsPerSecond, inMilliseconds(stretch.medianLatency()));
}

void measureRoundTrip(const std::string& server, const v1::View& view) {
    std::vector<double> rates;
    for (const double roundTrip : {0.0, 0.08, 0.0, 0.08}) {  // in turn, to even out the machine's other load
        LinkProxy link(server);
        link.roundTripSeconds = roundTrip;
        const Client client(link.address());
        const Orbit::Stretch stretch = Orbit(client, view).run(5);
        printStretch(roundTrip == 0 ? "direct" : "80 ms round trip", stretch);
        rates.push_back(stretch.framesPerSecond);
    }
    fmt::print("Frame rate at 80 ms over the direct one: {:.2f} (goal: 0.9 or more)\n\n",
               (rates[1] + rates[3]) / (rates[0] + rates[2]));
}

void measureDrop(const std::string& server, const v1::View& view) {
    LinkProxy link(server);
    link.roundTripSeconds = 0.04;
    link.bitsPerSecond = 20e6;
    const Client client(link.address());
    Orbit orbit(client, view);
    const Orbit::Stretch wide = orbit.run(5);
    link.bitsPerSecond = 2e6;
    const Orbit::Stretch narrow = orbit.run(10);
    link.bitsPerSecond = 20e6;
    orbit.run(5);
    printStretch("20 Mbit/s, 40 ms", wide);
    printStretch("dropped to 2 Mbit/s", narrow);
    printStretch("5 s after its return", orbit.run(3));

    Seconds lastSlow{0};
    for (const auto& [when, latency] : narrow.latencies) {
        if (latency > 2 * wide.medianLatency()) lastSlow = when;
    }
    fmt::print("Last frame over twice the base latency: {:.2f} s after the drop (goal: 2 or less)\n", lastSlow.count());
}

void runBenchmark() {
    startLogging("error", "text");
    const TemporaryFolder folder;
    const Server server({.listen = "127.0.0.1:0", .sceneStore = folder.path(), .importer = FARFRAME_IMPORTER_PROGRAM});
    const Client client(server.address());
    v1::View view = parse("size { width: 320 height: 180 }", client.barsView());
    *view.mutable_environment() = client.upload("noise.hdr", noiseEnvironment());
    (*view.mutable_settings())["adaptive"] = "true";
    (*view.mutable_settings())["adaptive.target_fps"] = "1";  // so that only the link sheds anything
    measureRoundTrip(server.address(), view);
    measureDrop(server.address(), view);
}

}  // namespace
}  // namespace farframe::server::test

int main() {
    try {
        farframe::server::test::runBenchmark();
        return EXIT_SUCCESS;
    } catch (const std::exception& error) {
        std::fprintf(stderr, "%s\n", error.what());
        return EXIT_FAILURE;
    }
}
