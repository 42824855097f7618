#include <algorithm>
#include <cmath>
#include <map>
#include <nlohmann/json.hpp>

#include "client/cli/camera_path.h"
#include "client/cli/commands.h"
#include "client/cli/frame_queue.h"
#include "client/library/json.h"

namespace farframe::cli {
namespace {

using client::Json;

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

private:
    std::vector<double> values_;
};

double millisecondsOf(FrameQueue::Clock::duration duration) {
    return std::chrono::duration<double, std::milli>(duration).count();
}

struct Measurements {
    Samples frameMs, latencyMs, recordMs, renderMs, encodeMs, decodeMs, wireBytes;
    std::map<std::string, Samples> passMs;
    std::map<std::string, Samples> statistics;

    void add(const client::LiveFrame& live, double sinceLastMs) {
        const v1::FrameInfo& info = live.frame.info();
        frameMs.add(sinceLastMs);
        if (live.latencyMs) latencyMs.add(*live.latencyMs);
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
    return {{"frame_ms", measured.frameMs.median()},
            {"frame_p99_ms", measured.frameMs.percentile(99)},
            {"latency_ms", {{"p50", measured.latencyMs.median()}, {"p99", measured.latencyMs.percentile(99)}}},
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

std::string formatResults(const Json& results) {
    const auto ms = [](const Json& value) { return fmt::format("{:.2f} ms", value.get<double>()); };
    const auto text = [&](const char* key) { return results[key].get<std::string>(); };
    const Json& size = results["size"];
    const Table summary = {
        {"view",
         fmt::format("{}, {}, {}x{}", text("scene"), text("pipeline"), size["width"].dump(), size["height"].dump())},
        {"server", fmt::format("{}, {}", text("device"), text("codec"))},
        {"first frame", ms(results["first_frame_ms"])},
        {"frame", fmt::format("{} ({:.1f} a second), p99 {}", ms(results["frame_ms"]),
                              1000 / results["frame_ms"].get<double>(), ms(results["frame_p99_ms"]))},
        {"latency", fmt::format("{}, p99 {}", ms(results["latency_ms"]["p50"]), ms(results["latency_ms"]["p99"]))},
        {"sent", fmt::format("{:.1f} kB a frame", results["frame_bytes"].get<double>() / 1000)}};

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

}  // namespace

void bench(const CommonOptions& common, const StreamOptions& stream, uint32_t warmUpFrames, Console& console) {
    client::Connection connection(common.connection);
    const std::string device = connection.serverInfo().device().name();
    const auto connected = FrameQueue::Clock::now();
    const v1::View view = client::openView(connection, common.view, console.monitor());
    FrameQueue queue(console);
    client::LiveSession session(connection, firstInput(view, stream), queue.listener());

    FrameQueue::Arrival last = queue.next();
    const double firstFrameMs = millisecondsOf(last.time - connected);
    const v1::Camera start = last.frame.frame.info().camera().camera();
    const uint32_t frames = common.frames.value_or(60);
    const uint64_t total = uint64_t{warmUpFrames} + frames;
    Measurements measured;
    auto lastCounted = last.time;
    for (uint64_t counted = 0, turns = 1; counted < total; ++turns) {
        console.monitor().progress("measuring", counted, total);
        v1::Input input;
        *input.mutable_camera() = orbited(start, static_cast<double>(turns) * stream.orbitDegrees);
        session.send(input);
        last = queue.next();
        // A frame that shows an old camera again may be cheaper, so it adds to the wait but does not count.
        if (!last.frame.latencyMs) continue;
        if (counted++ >= warmUpFrames) measured.add(last.frame, millisecondsOf(last.time - lastCounted));
        lastCounted = last.time;
    }

    const v1::Description& description = *last.frame.description;
    Json results = {{"scene", description.scene().name()},
                    {"pipeline", description.pipeline()},
                    {"size", client::toJson(last.frame.frame.info().size())},
                    {"device", device},
                    {"codec", client::codecName(packetOf(last.frame, stream).codec())},
                    {"frames", frames},
                    {"first_frame_ms", std::round(firstFrameMs)}};
    results.update(resultsToJson(measured, description));
    console.print(common.json ? client::formatJson(results) : formatResults(results));
}

}  // namespace farframe::cli
