#include "client/cli/commands.h"

namespace farframe::cli {

void serveDrake(const CommonOptions& common, drake::Options options, Console& console) {
    client::Connection connection(common.connection);
    options.look = client::openView(connection, common.view, console.monitor());
    options.frames = common.frames.value_or(1);
    // A wrong server, token or setting shows now, and not in the midst of a simulation.
    v1::View trial = options.look;
    trial.mutable_scene()->set_name("empty");
    connection.describe(trial, console.monitor());

    const auto announce = [&](const std::string& url) { console.print(url + "\n"); };
    drake::serve(connection, options, announce, console.monitor());
}

}  // namespace farframe::cli
