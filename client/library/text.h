#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace farframe::client {

/// Text from a scene or a server, made fit for a terminal or a label: valid UTF-8, with controls escaped.
std::string printable(std::string_view text);

/// `printable`, in quotes.
std::string quote(std::string_view text);

/// Such as "812 B" or "3.5 MiB".
std::string formatBytes(uint64_t bytes);

}  // namespace farframe::client
