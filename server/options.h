#pragma once

#include <optional>

#include "server/config.h"

namespace farframe::server {

/// A flag beats its environment variable (FARFRAME_MAX_SESSIONS for --max-sessions), which beats the file given as
/// --config. Returns nothing after printing the help or the version.
std::optional<Config> parseOptions(int argc, const char* const* argv);

}  // namespace farframe::server
