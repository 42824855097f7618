#pragma once

#include <string_view>

// All that the gateway knows of the API. A WebSocket's path is the method that it calls.
namespace farframe::gateway {

inline constexpr std::string_view kMethodPrefix = "/farframe.v1.";
inline constexpr std::string_view kStreamMethod = "/farframe.v1.RenderService/Stream";
inline constexpr std::string_view kWatchMethod = "/farframe.v1.RenderService/Watch";
inline constexpr std::string_view kInfoMethod = "/farframe.v1.RenderService/GetServerInfo";
/// The gateway's own: it answers an empty message with the View of its command line.
inline constexpr std::string_view kHomeMethod = "/home";

}  // namespace farframe::gateway
