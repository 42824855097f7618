#pragma once

#include <string>
#include <string_view>
#include <vector>

// The names of other files that model formats hold, in UTF-8 and otherwise as they are spelled. These only scan for
// keywords: a name too many leads to no file, and a damaged model is the server's to explain.
namespace farframe::client {

std::vector<std::string> librariesOfObj(std::string_view bytes);
/// Takes the file as `readText` gives it.
std::vector<std::string> imagesOfMtl(std::string_view text);
std::vector<std::string> imagesOfPly(std::string_view bytes);
/// Binary or text.
std::vector<std::string> imagesOfFbx(std::string_view bytes);
std::vector<std::string> imagesOfCollada(std::string_view bytes);

}  // namespace farframe::client
