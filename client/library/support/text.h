#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace farframe::client {

/// Text from a scene or a server, made fit for a terminal or a label: valid UTF-8, with controls escaped.
std::string printable(std::string_view text);

/// `printable`, in quotes.
std::string quote(std::string_view text);

/// Text that is not UTF-8 is taken to be Latin-1, as the names in old models mostly are.
std::string asUtf8(std::string_view text);

/// Changes only ASCII letters.
std::string lowerCase(std::string_view text);

/// Such as "812 B" or "3.5 MiB".
std::string formatBytes(uint64_t bytes);

/// The finite numbers of a list such as "1,-2.5,3"; none if any part is not one. For double and uint32_t.
template <typename Number>
std::vector<Number> parseNumbers(std::string_view text, char separator);

/// Two lower-case digits a byte.
std::string hexadecimal(std::span<const uint8_t> bytes);

/// Hexadecimal digits that cannot be guessed.
std::string randomText(size_t byteCount);

}  // namespace farframe::client
