#pragma once

#include <sys/types.h>

#include <string>

#include "server/base/file.h"

namespace farframe::server {

/// A running importer. It ends with this object, or with the thread that made it.
class ImportProcess {
public:
    explicit ImportProcess(const std::string& program);
    ImportProcess(const ImportProcess&) = delete;
    ImportProcess& operator=(const ImportProcess&) = delete;
    ~ImportProcess() { end(); }

    /// Our end of its standard input, which is all that it inherits.
    File takeSocket() { return std::move(socket_); }
    /// Kills it unless it has ended, and gives its status as `waitpid` does.
    int end();

private:
    File socket_;
    pid_t id_ = 0;
    int status_ = 0;
};

}  // namespace farframe::server
