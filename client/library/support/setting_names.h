#pragma once

// The few settings that clients have flags or defaults for. They know all others only from the server's schema.
namespace farframe::client {

inline constexpr const char* kUpAxisSetting = "up_axis";
/// "auto" shows a lone object in a studio, and frames any scene tightly.
inline constexpr const char* kPresentationSetting = "presentation";
inline constexpr const char* kBackgroundSetting = "background";
inline constexpr const char* kBackgroundColorSetting = "background.color";

}  // namespace farframe::client
