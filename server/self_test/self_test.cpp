#include "server/self_test/self_test.h"

#include <fmt/ranges.h>

#include <algorithm>

#include "server/base/clock.h"
#include "server/self_test/proofs.h"
#include "server/video/encoder_catalog.h"
#include "server/video/ffmpeg.h"

namespace farframe::server::self_test {
namespace {

namespace gpu = render::gpu;

class Table {
public:
    explicit Table(std::FILE* out) : out_(out) {}

    void fact(std::string_view topic, std::string_view text) { print(fmt::format("{:<9}{}\n", topic, text)); }
    void heading() {
        print(fmt::format("\n{:<{}}{:<8}{:>8}{:>10}\n", "Proof", kNameWidth, "Result", "Total s", "Frame ms"));
    }

    /// `remedy` is asked only after a failure.
    void prove(std::string_view name, const std::function<double()>& proof,
               const std::function<std::string()>& remedy) {
        // The name goes first, so that it stands there should the driver crash or hang.
        print(fmt::format("{:<{}}", name, kNameWidth));
        const Time start = currentTime();
        try {
            const double milliseconds = proof();
            print(fmt::format("{:<8}{:>8.2f}{:>10.2f}\n", "ok", (currentTime() - start).count(), milliseconds));
            ++passed_;
        } catch (const std::exception& error) {
            print(fmt::format("{:<8}{:>8.2f}\n    {}\n", "FAILED", (currentTime() - start).count(), error.what()));
            print(fmt::format("    {}\n", remedy()));
            ++failed_;
        }
    }

    void skip(std::string_view name, std::string_view reason) {
        print(fmt::format("{:<{}}{:<8}{}\n", name, kNameWidth, "off", reason));
    }

    /// For what keeps proofs from running at all.
    void fail(std::string_view topic, const std::exception& error) {
        fact(topic, fmt::format("FAILED: {}", error.what()));
        ++failed_;
    }

    bool conclude() {
        print(fmt::format("\n{} passed and {} failed, in {:.1f} s.\n", passed_, failed_,
                          (currentTime() - begunAt_).count()));
        return failed_ == 0;
    }

private:
    static constexpr int kNameWidth = 36;

    void print(const std::string& text) {
        std::fputs(text.c_str(), out_);
        std::fflush(out_);
    }

    std::FILE* out_;
    Time begunAt_ = currentTime();
    int passed_ = 0;
    int failed_ = 0;
};

using DeviceProof = std::function<double(const SharedDevice&)>;

/// A flag is given once, so it repeats the paths that are off already.
std::string flagWithout(const Config& config, gpu::OptionalPaths paths) {
    paths.insert(config.without.begin(), config.without.end());
    std::vector<std::string_view> names;
    for (const gpu::OptionalPath path : paths) names.push_back(gpu::nameOf(path));
    return fmt::format("--without {}", fmt::join(names, ","));
}

/// Any proof takes several optional paths. This runs it again without them, to find the one that is to blame.
std::string findRemedy(const Config& config, const gpu::OptionalPaths& taken, const DeviceProof& proof) {
    const auto passesWithout = [&](const gpu::OptionalPaths& paths) {
        gpu::DeviceOptions options = config.deviceOptions();
        options.without.insert(paths.begin(), paths.end());
        try {
            proof(gpu::openDevice(options));
            return true;
        } catch (const std::exception&) {
            return false;
        }
    };
    if (taken.empty() || !passesWithout(taken)) return "No optional path is to blame. Try another driver or --device.";
    const auto culprit = std::ranges::find_if(taken, [&](gpu::OptionalPath path) { return passesWithout({path}); });
    return fmt::format("It passes with {}.",
                       flagWithout(config, culprit == taken.end() ? taken : gpu::OptionalPaths{*culprit}));
}

void proveDevice(Table& table, const Config& config, const SharedDevice& device) {
    const gpu::DeviceInfo& info = gpu::describe(*device);
    const auto prove = [&](const std::string& name, const DeviceProof& proof) {
        table.prove(name, [&] { return proof(device); }, [&] { return findRemedy(config, info.paths, proof); });
    };
    for (const std::string& pipeline : render::pipelineNames()) {
        for (const PipelineProof& proof : pipelineProofs()) {
            prove(fmt::format("{}: {}", pipeline, proof.name),
                  [&](const SharedDevice& on) { return proof.run(on, pipeline); });
        }
    }
    prove("a large upload", proveLargeUpload);

    for (const gpu::OptionalPathInfo& path : gpu::kOptionalPaths) {
        const std::string name = fmt::format("path: {}", path.name);
        if (!info.takes(path.path)) {
            table.skip(name, config.without.contains(path.path) ? "By --without." : "Not for this device.");
            continue;
        }
        table.prove(
            name, [&] { return provePath(device, path.path); },
            [&] { return fmt::format("Switch it off with {}.", flagWithout(config, {path.path})); });
    }
}

std::string remedyFor(const EncoderKind& failed, const EncoderCatalog& encoders) {
    if (failed.family != EncoderFamily::software)
        return fmt::format("Avoid it with --encoder {}.", EncoderKind{}.name());
    const std::string best = encoders.h264EncoderName();
    if (best != EncoderKind{}.name()) return fmt::format("Avoid it with --encoder {}.", best);
    return failed.codec == Codec::h264 ? "No other encoder works here. Try another FFmpeg."
                                       : "Clients avoid it with --codec h264, which is their default.";
}

void proveEncoders(Table& table, const EncoderCatalog& encoders) {
    for (const EncoderCatalog::Trial& trial : encoders.trials()) {
        const std::string name = fmt::format("{}: {}", trial.kind.name(), nameOf(trial.kind.codec));
        if (!trial.problem.empty()) {
            table.skip(name, trial.problem);
            continue;
        }
        table.prove(name, [&] { return proveEncoder(trial.kind); }, [&] { return remedyFor(trial.kind, encoders); });
    }
}

bool run(const Config& config, Table table) {
    table.fact("Version", fmt::format("Farframe {}, FFmpeg {}", FARFRAME_VERSION, av_version_info()));
    SharedDevice device;
    try {
        device = gpu::openDevice(config.deviceOptions());
    } catch (const std::exception& error) {
        table.fail("Device", error);
        return table.conclude();
    }
    const gpu::DeviceInfo& info = gpu::describe(*device);
    table.fact("Device", fmt::format("{} ({}), with {}", info.name, info.kind, describeBytes(info.memoryBytes)));
    table.fact("Driver", info.driver);

    std::optional<EncoderCatalog> encoders;
    try {
        for (const auto& [kind, problem] : encoders.emplace(config.encoder, info).trials()) {
            if (kind.codec == Codec::h264 && problem.empty()) table.fact("Encoder", kind.describe());
        }
    } catch (const std::exception& error) {
        table.fail("Encoder", error);
    }

    table.heading();
    proveDevice(table, config, device);
    if (encoders) proveEncoders(table, *encoders);
    return table.conclude();
}

}  // namespace
}  // namespace farframe::server::self_test

bool farframe::server::runSelfTest(const Config& config, std::FILE* out) {
    return self_test::run(config, self_test::Table(out));
}
