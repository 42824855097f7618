#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>

namespace google::protobuf {
class Message;
}

namespace farframe::client {

using Json = nlohmann::ordered_json;

/// A message as JSON for scripts. Unlike protobuf's own mapping, 64-bit counts are numbers, an enumeration's value is
/// its last words in lower case, a Vec3 is an array, maps are sorted, and fields at their defaults are present.
Json toJson(const google::protobuf::Message& message);

/// JSON has no infinities, so they become the strings "Infinity", "-Infinity" and "NaN".
Json numberToJson(double number);

/// Indented, with short lists of numbers on one line, and ending in a newline.
std::string formatJson(const Json& json);

/// Throws if the file cannot be read or is not JSON.
Json readJsonFile(const std::string& path);

}  // namespace farframe::client
