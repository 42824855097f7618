#pragma once

#include <cstdint>
#include <initializer_list>
#include <string_view>
#include <utility>
#include <variant>

namespace farframe::server {

enum class LogLevel { debug, info, warning, error };

using LogField = std::pair<std::string_view, std::variant<std::string_view, uint64_t>>;

/// Sends our log, and that of the renderer, gRPC and FFmpeg, to stderr: one line an event, as "text" or "json".
void startLogging(std::string_view level, std::string_view format);

/// Fields may hold anyone's text: they are escaped.
void logEvent(LogLevel level, std::string_view message, std::initializer_list<LogField> fields = {});

}  // namespace farframe::server
