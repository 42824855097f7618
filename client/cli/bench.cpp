#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <deque>
#include <map>
#include <nlohmann/json.hpp>
#include <numeric>

#include "client/cli/camera_path.h"
#include "client/cli/commands.h"
#include "client/cli/frame_queue.h"
#include "client/library/support/json.h"
#include "client/library/support/text.h"

namespace farframe::cli {
namespace {

using client::Json;
using Clock = FrameQueue::Clock;

class Samples {
public:
    void add(double value) { values_.insert(std::ranges::upper_bound(values_, value), value); }

    /// By nearest rank, to a thousandth.
    double percentile(double percent) const {
        if (values_.empty()) return 0;
        const auto rank = static_cast<size_t>(std::ceil(percent * static_cast<double>(values_.size()) / 100));
        return std::round(values_[rank - 1] * 1000) / 1000;
    }
    double median() const { return percentile(50); }
    double mean() const { return std::accumulate(values_.begin(), values_.end(), 0.0) / static_cast<double>(count()); }
    size_t count() const { return values_.size(); }

private:
    std::vector<double> values_;
};

double millisecondsOf(Clock::duration duration) {
    return std::chrono::duration<double, std::milli>(duration).count();
}

/// A frame that shows a new camera.
struct Shown {
    client::LiveFrame live;
    double sinceLastMs = 0;
    /// For each input that it is the first to reflect, since that was sent.
    std::vector<double> latenciesMs;
};

/// Orbits as a hand on a mouse would: in several small steps to each frame, at whatever moment the server is in.
/// One input for each decoded frame would leave the server idle while a frame is on its way.
class OrbitingHand {
public:
    OrbitingHand(client::LiveSession& session, FrameQueue& queue, const FrameQueue::Arrival& first, double degrees)
        : session_(session),
          queue_(queue),
          start_(first.frame.frame.info().camera()),
          degreesPerFrame_(degrees),
          lastShownAt_(first.time) {}

    Shown next() {
        while (true) {
            do {
                move();
            } while (!queue_.waitFor(std::max({kShortestFrame, frameTime_, Clock::now() - lastShownAt_}) / kSteps));
            FrameQueue::Arrival arrival = queue_.next();
            std::vector<double> latenciesMs;
            for (; !sent_.empty() && sent_.front().first <= arrival.frame.frame.input_sequence(); sent_.pop_front())
                latenciesMs.push_back(millisecondsOf(arrival.time - sent_.front().second));
            // A frame that shows an old camera again may be cheaper, so it adds to the wait but does not count.
            if (latenciesMs.empty()) continue;
            ++shownCount_;
            frameTime_ = arrival.time - std::exchange(lastShownAt_, arrival.time);
            return {std::move(arrival.frame), millisecondsOf(frameTime_), std::move(latenciesMs)};
        }
    }

private:
    static constexpr int kSteps = 8;
    static constexpr Clock::duration kShortestFrame = std::chrono::milliseconds(32);

    void move() {
        const Clock::time_point now = Clock::now();
        const double share = std::min(millisecondsOf(now - lastShownAt_) / millisecondsOf(frameTime_), 0.9);
        v1::Input input;
        *input.mutable_camera() = orbited(start_, (shownCount_ + 1 + share) * degreesPerFrame_);
        sent_.emplace_back(session_.send(input), now);
    }

    client::LiveSession& session_;
    FrameQueue& queue_;
    const v1::FrameCamera start_;
    const double degreesPerFrame_;
    Clock::time_point lastShownAt_;
    Clock::duration frameTime_ = kShortestFrame;
    uint32_t shownCount_ = 0;
    std::deque<std::pair<uint64_t, Clock::time_point>> sent_;
};

struct Measurements {
    Samples frameMs, latencyMs, resolutionScale, recordMs, renderMs, encodeMs, decodeMs, wireBytes;
    std::map<std::string, Samples> passMs;
    std::map<std::string, Samples> statistics;

    void add(const Shown& shown) {
        const client::LiveFrame& live = shown.live;
        const v1::FrameInfo& info = live.frame.info();
        frameMs.add(shown.sinceLastMs);
        for (const double ms : shown.latenciesMs) latencyMs.add(ms);
        resolutionScale.add(live.frame.has_adaptation() ? live.frame.adaptation().resolution_scale() : 1);
        recordMs.add(info.record_ms());
        renderMs.add(live.frame.render_ms());
        encodeMs.add(live.frame.encode_ms());
        decodeMs.add(live.decodeMs);
        wireBytes.add(static_cast<double>(live.wireBytes));
        const auto& passes = live.description->layout().passes();
        for (int i = 0; i < std::min(passes.size(), info.pass_gpu_ms_size()); ++i)
            passMs[passes[i].name()].add(info.pass_gpu_ms(i));
        for (const auto& [name, value] : info.statistics()) statistics[name].add(value);
    }
};

Json resultsToJson(Measurements& measured, const v1::Description& description) {
    Json passes = Json::array();
    for (const v1::Pass& pass : description.layout().passes())
        passes.push_back({{"name", pass.name()}, {"gpu_ms", measured.passMs[pass.name()].median()}});
    Json statistics = Json::object();
    for (const auto& [name, samples] : measured.statistics) statistics[name] = samples.median();
    return {{"frames", measured.frameMs.count()},
            {"frame_ms", measured.frameMs.median()},
            {"frame_mean_ms", measured.frameMs.mean()},
            {"frame_p99_ms", measured.frameMs.percentile(99)},
            {"latency_ms", {{"p50", measured.latencyMs.median()}, {"p99", measured.latencyMs.percentile(99)}}},
            {"resolution_scale", measured.resolutionScale.median()},
            {"frame_bytes", measured.wireBytes.median()},
            {"stages_ms",
             {{"record", measured.recordMs.median()},
              {"render", measured.renderMs.median()},
              {"encode", measured.encodeMs.median()},
              {"decode", measured.decodeMs.median()}}},
            {"passes", passes},
            {"statistics", statistics},
            {"settings", client::toJson(description)["settings"]}};
}

Json measure(client::Connection& connection, const client::ViewOptions& view, uint32_t frames,
             const StreamOptions& stream, const BenchOptions& options, Console& console) {
    const std::string device = connection.serverInfo().device().name();
    const Clock::time_point connected = Clock::now();
    FrameQueue queue(console);
    client::LiveSession session(connection, firstInput(client::openView(connection, view, console.monitor()), stream),
                                queue.listener());
    const FrameQueue::Arrival first = queue.next();
    const std::string codec = client::codecName(packetOf(first.frame, stream).codec());

    OrbitingHand hand(session, queue, first, stream.orbitDegrees);
    for (uint32_t i = 0; i < options.warmUpFrames; ++i) {
        console.monitor().progress("warming up", i, options.warmUpFrames);
        hand.next();
    }
    const Clock::time_point start = Clock::now();
    const auto isTimeUp = [&] {
        return options.seconds && millisecondsOf(Clock::now() - start) > 1000 * *options.seconds;
    };
    Measurements measured;
    Shown last;
    do {
        console.monitor().progress("measuring", measured.frameMs.count(), frames);
        last = hand.next();
        measured.add(last);
    } while (measured.frameMs.count() < frames && !isTimeUp());

    const v1::Description& description = *last.live.description;
    const auto& givenUp = last.live.frame.adaptation().quality_steps();
    Json results = {{"scene", description.scene().name()},
                    {"pipeline", description.pipeline()},
                    {"size", client::toJson(first.frame.frame.info().size())},
                    {"device", device},
                    {"codec", codec},
                    {"quality_steps", std::vector<std::string>(givenUp.begin(), givenUp.end())},
                    {"first_frame_ms", std::round(millisecondsOf(first.time - connected))}};
    results.update(resultsToJson(measured, description));
    return results;
}

std::string ms(const Json& value) {
    return fmt::format("{:.2f} ms", value.get<double>());
}

std::string formatResults(const Json& results) {
    const auto text = [&](const char* key) { return results[key].get<std::string>(); };
    const Json& size = results["size"];
    Table summary = {
        {"view",
         fmt::format("{}, {}, {}x{}", text("scene"), text("pipeline"), size["width"].dump(), size["height"].dump())},
        {"server", fmt::format("{}, {}", text("device"), text("codec"))},
        {"first frame", ms(results["first_frame_ms"])},
        {"frame", fmt::format("{} ({:.1f} a second), p99 {}", ms(results["frame_ms"]),
                              1000 / results["frame_ms"].get<double>(), ms(results["frame_p99_ms"]))},
        {"latency", fmt::format("{}, p99 {}", ms(results["latency_ms"]["p50"]), ms(results["latency_ms"]["p99"]))},
        {"sent", fmt::format("{:.1f} kB a frame", results["frame_bytes"].get<double>() / 1000)}};
    if (const double scale = results["resolution_scale"]; scale < 1 || !results["quality_steps"].empty()) {
        std::string adapted = fmt::format("{:.0f}% of the width", 100 * scale);
        for (const Json& step : results["quality_steps"]) adapted += ", " + step.get<std::string>();
        summary.push_back({"adapted", adapted});
    }

    Table stages = {{"STAGE", "MEDIAN"}};
    for (const auto& stage : results["stages_ms"].items()) stages.push_back({stage.key(), ms(stage.value())});
    double longest = 1e-9;
    for (const Json& pass : results["passes"]) longest = std::max(longest, pass["gpu_ms"].get<double>());
    Table passes = {{"PASS", "MEDIAN"}};
    for (const Json& pass : results["passes"]) {
        const double share = std::max(0.0, pass["gpu_ms"].get<double>() / longest);
        passes.push_back({pass["name"], ms(pass["gpu_ms"]), std::string(std::lround(30 * share), '#')});
    }
    Table statistics = {{"STATISTIC", "MEDIAN"}};
    for (const auto& counter : results["statistics"].items())
        statistics.push_back({counter.key(), fmt::format("{}", counter.value().get<double>())});
    return formatTable(summary) + "\n" + formatTable(stages, "lr") + "\n" + formatTable(passes, "lr") +
           (statistics.size() > 1 ? "\n" + formatTable(statistics, "lr") : "");
}

/// A column for each run. Passes that several runs have share a row.
std::string formatComparison(const std::string& key, const Json& runs) {
    Table rows = {{key}};
    const auto addRow = [&](const std::string& name, const auto& cell) {
        rows.push_back({name});
        for (const Json& run : runs) rows.back().push_back(cell(run));
    };
    for (const Json& run : runs) rows[0].push_back(run["value"]);
    addRow("frame", [](const Json& run) { return ms(run["frame_ms"]); });
    addRow("against the first", [&](const Json& run) {
        return fmt::format("{:.2f}x", run["frame_ms"].get<double>() / runs[0]["frame_ms"].get<double>());
    });
    addRow("latency", [](const Json& run) { return ms(run["latency_ms"]["p50"]); });
    for (const auto& stage : runs[0]["stages_ms"].items())
        addRow(stage.key(), [&](const Json& run) { return ms(run["stages_ms"][stage.key()]); });

    Table passes;
    for (size_t column = 1; column <= runs.size(); ++column) {
        auto next = passes.begin();
        for (const Json& pass : runs[column - 1]["passes"]) {
            const std::string name = pass["name"];
            auto row = std::ranges::find(passes, name, [](const auto& cells) { return cells[0]; });
            if (row == passes.end()) row = passes.emplace(next, runs.size() + 1, "-");
            row->front() = name;
            (*row)[column] = ms(pass["gpu_ms"]);
            next = row + 1;
        }
    }
    rows.emplace_back();
    rows.insert(rows.end(), passes.begin(), passes.end());
    return formatTable(rows, "l" + std::string(runs.size(), 'r'));
}

struct Alternatives {
    std::string key;
    std::vector<std::string> values;
};

Alternatives parseAlternatives(client::Connection& connection, const std::string& text) {
    const size_t equals = text.find('=');
    Alternatives alternatives{.key = text.substr(0, equals)};
    if (text == "pipeline") {
        const v1::GetServerInfoResponse server = connection.serverInfo();
        alternatives.values.assign(server.pipelines().begin(), server.pipelines().end());
        return alternatives;
    }
    if (equals == std::string::npos) {
        client::fail(grpc::INVALID_ARGUMENT, "--compare takes `pipeline` or KEY=A,B,..., not {}; add the values.",
                     client::quote(text));
    }
    for (size_t end = equals; end != std::string::npos;) {
        const size_t start = end + 1;
        end = text.find(',', start);
        alternatives.values.push_back(text.substr(start, end - start));
    }
    return alternatives;
}

}  // namespace

void bench(const CommonOptions& common, const StreamOptions& stream, const BenchOptions& options, Console& console) {
    client::Connection connection(common.connection);
    const uint32_t frames = common.frames.value_or(60);
    if (options.compare.empty()) {
        const Json results = measure(connection, common.view, frames, stream, options, console);
        return console.print(common.json ? client::formatJson(results) : formatResults(results));
    }
    const Alternatives alternatives = parseAlternatives(connection, client::printable(options.compare));
    Json runs = Json::array();
    for (const std::string& value : alternatives.values) {
        client::ViewOptions view = common.view;
        if (alternatives.key == "pipeline") {
            view.view.set_pipeline(value);
        } else {
            (*view.view.mutable_settings())[alternatives.key] = value;
        }
        runs.push_back({{"value", value}});
        runs.back().update(measure(connection, view, frames, stream, options, console));
    }
    console.print(common.json ? client::formatJson(runs) : formatComparison(alternatives.key, runs));
}

}  // namespace farframe::cli
