#pragma once

#include <cstdint>
#include <functional>
#include <initializer_list>
#include <limits>
#include <string>
#include <string_view>

namespace farframe::client {

/// Hands over a file's first `limit` bytes, in pieces of at most 1 MiB, for as long as `take` returns true.
void readInPieces(const std::string& path, const std::function<bool(std::string_view)>& take,
                  uint64_t limit = std::numeric_limits<uint64_t>::max());

std::string readFile(const std::string& path, uint64_t limit = std::numeric_limits<uint64_t>::max());

/// A text file in any Unicode encoding, as UTF-8 with no byte-order mark and with "\n" ending each line.
std::string readText(const std::string& path, uint64_t limit = std::numeric_limits<uint64_t>::max());

/// Writes the parts one after another.
void writeFile(const std::string& path, std::initializer_list<std::string_view> parts);

/// Explains an `errno` from writing.
[[noreturn]] void failToWrite(const std::string& path, int error);

/// Lets a file appear whole or not at all: it is written under another name, and renamed by `commit`.
class PendingFile {
public:
    /// Fails at once if the destination cannot be written, before any work is spent on it.
    explicit PendingFile(std::string destination);
    ~PendingFile();
    PendingFile(const PendingFile&) = delete;
    PendingFile& operator=(const PendingFile&) = delete;

    /// Where to write.
    const std::string& path() const { return path_; }
    void commit();

private:
    std::string destination_;
    std::string path_;
};

}  // namespace farframe::client
