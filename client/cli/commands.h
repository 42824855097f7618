#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "client/cli/console.h"
#include "client/drake/http_server.h"
#include "client/library/support/command_line.h"

namespace farframe::cli {

/// The flags that several commands share.
struct CommonOptions {
    client::ConnectionOptions connection;
    client::ViewOptions view;
    std::optional<uint32_t> frames;
    std::string session;
    std::string path;
    std::string out;
    bool json = false;
};

struct DumpOptions {
    std::vector<std::string> buffers;
    std::string format;
    std::string from;
    std::optional<uint32_t> mip;
    std::optional<uint32_t> layer;
    bool raw = false;
    bool flow = false;
};

struct NodesOptions {
    std::optional<std::string> key;
    std::optional<std::string> search;
    uint32_t first = 0;
    uint32_t count = 0;
};

/// What `record` and `bench` ask of the live stream.
struct StreamOptions {
    std::string buffer = "final";
    std::vector<v1::VideoPacket::Codec> codecs;
    uint32_t kilobitsPerSecond = 0;
    double orbitDegrees = 0.5;
};

struct BenchOptions {
    uint32_t warmUpFrames = 5;
    std::optional<double> seconds;
    /// "KEY=A,B,...", where the key is "pipeline" or a setting.
    std::string compare;
};

struct RecordOptions {
    uint32_t framesPerSecond = 30;
    std::string invitation;
};

struct DiffOptions {
    std::string first;
    std::string second;
    std::vector<std::string> buffers;
    double tolerance = 0;
    double outliers = 0;
};

void dump(const CommonOptions& common, const DumpOptions& options, Console& console);
void render(const CommonOptions& common, const std::optional<std::string>& background, Console& console);
void record(const CommonOptions& common, const StreamOptions& stream, const RecordOptions& options, Console& console);
void bench(const CommonOptions& common, const StreamOptions& stream, const BenchOptions& options, Console& console);
void report(const CommonOptions& common, Console& console);
void probe(const CommonOptions& common, const std::string& pixel, Console& console);
void serveDrake(const CommonOptions& common, drake::Options options, Console& console);
/// Returns whether the dumps agree.
bool diff(const CommonOptions& common, const DiffOptions& options, Console& console);

void listPasses(const CommonOptions& common, Console& console);
void listNodes(const CommonOptions& common, const NodesOptions& options, Console& console);
void listSettings(const CommonOptions& common, bool markdown, Console& console);
void showInfo(const CommonOptions& common, Console& console);
void listSessions(const CommonOptions& common, Console& console);
void closeSession(const CommonOptions& common);
void inviteToSession(const CommonOptions& common, Console& console);
void listScenes(const CommonOptions& common, Console& console);
void exportScene(const CommonOptions& common, const std::string& name, Console& console);

/// Throws if the options name a session, yet no server or a view of their own.
void checkSessionOptions(const CommonOptions& common);

/// A DumpRequest or a ProbeRequest for the session that the options name, or else for their view.
template <typename Request>
Request requestFor(client::Connection& connection, const CommonOptions& common, uint32_t defaultFrames,
                   Console& console) {
    Request request;
    if (common.session.empty()) {
        *request.mutable_still()->mutable_view() = client::openView(connection, common.view, console.monitor());
        request.mutable_still()->set_frames(common.frames.value_or(defaultFrames));
    } else {
        request.set_session_id(common.session);
    }
    return request;
}

}  // namespace farframe::cli
