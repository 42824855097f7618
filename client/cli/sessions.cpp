#include <nlohmann/json.hpp>

#include "client/cli/commands.h"
#include "client/library/error.h"
#include "client/library/support/json.h"
#include "client/library/support/text.h"

namespace farframe::cli {
namespace {

const client::ConnectionOptions& runningServer(const CommonOptions& common) {
    if (common.connection.server.empty())
        client::fail(grpc::INVALID_ARGUMENT, "Sessions live on a running server; name it with --server HOST:PORT.");
    return common.connection;
}

}  // namespace

void checkSessionOptions(const CommonOptions& common) {
    if (common.session.empty()) return;
    runningServer(common);
    const client::ViewOptions& flags = common.view;
    if (common.frames || !flags.scene.empty() || !flags.environment.empty() || !flags.edits.empty() ||
        flags.view.ByteSizeLong() > 0)
        client::fail(grpc::INVALID_ARGUMENT, "A live session has its own view; leave out the flags that describe one.");
}

void listSessions(const CommonOptions& common, Console& console) {
    const v1::ListSessionsResponse list = client::Connection(runningServer(common)).sessions();
    if (common.json) return console.print(client::formatJson(client::toJson(list)["sessions"]));
    if (list.sessions().empty()) return console.say("You have no sessions on this server.");
    Table rows = {{"ID", "SCENE", "PIPELINE", "SIZE", "STATE", "FRAMES", "AGE", "MEMORY", "SPECTATORS"}};
    for (const auto& session : list.sessions()) {
        rows.push_back({session.id(), session.scene(), session.pipeline(), formatSize(session.size()),
                        session.frozen() ? "frozen"
                        : session.idle() ? "idle"
                                         : "live",
                        std::to_string(session.frame_count()), fmt::format("{:.0f} s", session.age_seconds()),
                        client::formatBytes(session.device_bytes()), std::to_string(session.spectator_count())});
    }
    console.print(formatTable(rows, "lllllrrrr"));
}

void closeSession(const CommonOptions& common) {
    client::Connection(runningServer(common)).closeSession(common.session);
}

void inviteToSession(const CommonOptions& common, Console& console) {
    const std::string invitation = client::Connection(runningServer(common)).invite(common.session);
    console.print(common.json ? client::formatJson({{"invitation", invitation}})
                              : client::printable(invitation) + "\n");
}

}  // namespace farframe::cli
