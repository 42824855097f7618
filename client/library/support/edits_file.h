#pragma once

#include <functional>
#include <map>
#include <string>

#include "client/library/connection.h"
#include "client/library/support/json.h"

namespace farframe::client {

/// Edits as a file gives them: its models are still paths. docs/edits.md describes the file.
struct EditsFile {
    v1::Edits edits;
    std::map<uint32_t, std::string> modelPaths;  // by slot
};

/// Takes a file's path, or else the JSON itself, whose paths then start at the working folder.
EditsFile readEdits(const std::string& fileOrJson);

/// Reads the edits, and opens their models.
v1::Edits openEdits(Connection& connection, const std::string& fileOrJson, const Monitor& monitor = {});

/// What `readEdits` takes. A model for which `pathOf` is empty goes by its label.
Json editsToJson(const v1::Edits& edits, const std::function<std::string(const v1::FileRef&)>& pathOf);

}  // namespace farframe::client
