#pragma once

#include <functional>
#include <string>

#include "client/library/array_files.h"
#include "client/library/connection.h"

namespace farframe::client {

/// Writes `folder`/<address>.<format> and `folder`/frame.json, as docs/dumps.md describes them, and returns the
/// dump's header. The folder appears whole or not at all, and only an earlier dump's files are ever replaced.
v1::DumpResponse::Header saveDump(Connection& connection, v1::DumpRequest request, DumpFormat format,
                                  const std::string& folder, const Monitor& monitor = {});

/// Where each of many dumps goes, and who is told once it is there. Both get the item's index.
struct DumpFolders {
    std::function<std::string(int)> folderOf;
    std::function<void(int, const v1::DumpResponse::Header&)> onSaved;
};

/// Saves each item as `saveDump` would.
void saveDumps(Connection& connection, v1::DumpManyRequest request, DumpFormat format, const DumpFolders& folders,
               const Monitor& monitor = {});

}  // namespace farframe::client
