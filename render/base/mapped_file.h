#pragma once

#include <cstddef>
#include <span>

namespace farframe::render {

/// A whole file in memory, to be read only. It outlives the descriptor, and the file's name too.
class MappedFile {
public:
    explicit MappedFile(int descriptor);
    MappedFile(const MappedFile&) = delete;
    MappedFile& operator=(const MappedFile&) = delete;
    ~MappedFile();

    std::span<const std::byte> bytes() const { return bytes_; }

    /// Takes the pages under `part` out of the process's memory. Reading them again brings them back.
    void giveBack(std::span<const std::byte> part) const;

private:
    std::span<const std::byte> bytes_;
};

}  // namespace farframe::render
