#pragma once

#include <sys/types.h>

#include <string>

#include "server/base/file.h"
#include "tests/server/support/temporary_folder.h"

namespace farframe::server::test {

/// A program in a folder of its own. It is killed with this object, or with the thread that made it.
class Process {
public:
    /// `command` and `variables` are in the shell's words.
    explicit Process(const std::string& command, const std::string& variables = {});
    ~Process();

    pid_t id() const { return id_; }
    /// What it has written so far to "out" or "err".
    std::string output(const std::string& stream) const { return contentOf(folder.path() + "/" + stream); }

    void signal(int number) const;
    void closeStdin() { stdin_ = File(); }
    bool running() const;
    /// Waits for the end.
    int exitStatus();

    const TemporaryFolder folder;

private:
    File stdin_;
    pid_t id_ = 0;
    int status_ = 0;
};

/// farframe-server, on a free port unless `flags` say otherwise.
class ServerProcess : public Process {
public:
    explicit ServerProcess(const std::string& flags, const std::string& variables = {});

    /// Waits until it listens.
    std::string address() const;
};

/// A self-signed certificate for 127.0.0.1, as NAME.pem and NAME.key. Returns the path without the extension.
std::string makeIdentity(const TemporaryFolder& folder, const std::string& name);

}  // namespace farframe::server::test
