#pragma once

#include <string>
#include <vector>

#include "client/library/connection.h"

namespace CLI {
class App;
}

namespace farframe::client {

/// A view as the command line gives it: its scene, environment and edits are still paths or names.
struct ViewOptions {
    std::string scene;
    std::string environment;
    v1::View view;
    /// A file, or JSON.
    std::string edits;
};

/// --server, --token-file and the TLS flags. Parsing fills `options`.
void addConnectionOptions(CLI::App& app, ConnectionOptions& options);

/// --scene, --size, --eye, --set and the rest of what describes a view. Parsing fills `options`.
void addViewOptions(CLI::App& app, ViewOptions& options);

/// Of those, only --environment, --pipeline and --set, under the heading `group`.
void addLookOptions(CLI::App& app, ViewOptions& options, const char* group);

/// --codec. Parsing appends to `codecs` what Subscription.Video.codecs takes.
void addCodecOption(CLI::App& app, std::vector<v1::VideoPacket::Codec>& codecs);

/// The name that --codec takes.
std::string codecName(v1::VideoPacket::Codec codec);

/// Opens the scene, the environment and the edits, and returns the complete view.
v1::View openView(Connection& connection, const ViewOptions& options, const Monitor& monitor = {});

/// The flags that reach the same server and give the same view. A token is never among them.
std::vector<std::string> viewArguments(const Connection& connection, const v1::View& view);

/// The words as one line for a POSIX shell, quoted where they need it.
std::string shellCommand(const std::vector<std::string>& words);

}  // namespace farframe::client
