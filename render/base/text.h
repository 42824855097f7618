#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>

namespace farframe::render {

bool isUtf8(std::string_view text);

/// Foreign text made fit for a message: in quotes, valid UTF-8, controls escaped, and cut if long.
std::string quote(std::string_view text);

/// The candidate that is fewest edits away from `word`; empty only if there are none.
std::string nearest(std::string_view word, std::span<const std::string> candidates);

/// Throws notFound for an unknown `what` ("setting", "buffer"), suggesting the nearest candidate.
[[noreturn]] void failUnknown(std::string_view what, std::string_view word, std::span<const std::string> candidates);

/// The position of `choice` in `names`, which it may give by name or as a number.
size_t indexOfChoice(std::string_view what, std::string_view choice, std::span<const std::string> names);

}  // namespace farframe::render
