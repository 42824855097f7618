#pragma once

#include <map>
#include <string>

#include "client/library/monitor.h"

namespace farframe::client {

/// The files that a scene refers to: from each URI or name, as the scene or its material library spells it, to a path.
///
/// A scene may come from anybody, and what it names gets uploaded. So a URL is never fetched, an absolute path is never
/// followed, and a file is taken only if it is the kind of asset that it is used as. What is not found is left out,
/// for the server to report.
std::map<std::string, std::string> findSceneResources(const std::string& scenePath, const Monitor& monitor = {});

}  // namespace farframe::client
