#include "render/base/mapped_file.h"

#include <sys/mman.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

#include "render/base/error.h"

namespace farframe::render {

MappedFile::MappedFile(int descriptor) {
    const off_t size = lseek(descriptor, 0, SEEK_END);
    if (size == 0) return;
    void* start = size < 0 ? MAP_FAILED : mmap(nullptr, size, PROT_READ, MAP_PRIVATE, descriptor, 0);
    if (start == MAP_FAILED) {
        fail(errno == ENOMEM ? ErrorKind::outOfMemory : ErrorKind::internal, "A file could not be mapped: {}.",
             std::generic_category().message(errno));
    }
    bytes_ = {static_cast<const std::byte*>(start), static_cast<size_t>(size)};
}

MappedFile::~MappedFile() {
    if (!bytes_.empty()) munmap(const_cast<std::byte*>(bytes_.data()), bytes_.size());
}

void MappedFile::giveBack(std::span<const std::byte> part) const {
    if (part.empty()) return;
    const size_t intoPage = (part.data() - bytes_.data()) % getpagesize();
    madvise(const_cast<std::byte*>(part.data() - intoPage), part.size() + intoPage, MADV_DONTNEED);
}

}  // namespace farframe::render
