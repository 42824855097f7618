#include "render/scene/prepared/prepared.h"

#include "render/base/archive.h"
#include "render/scene/prepared/check.h"

namespace farframe::render {

void writePrepared(const Scene& scene, const ByteSink& sink) {
    ArchiveWriter{sink}(scene);
}

void writePrepared(const Environment& environment, const ByteSink& sink) {
    ArchiveWriter{sink}(environment);
}

template <typename T>
T readPrepared(std::span<const std::byte> bytes, const std::shared_ptr<const MappedFile>& file) {
    T value = fromArchive<T>(bytes, file);
    checkPrepared(value);
    if (file) file->giveBack(bytes);
    return value;
}

template Scene readPrepared(std::span<const std::byte>, const std::shared_ptr<const MappedFile>&);
template Environment readPrepared(std::span<const std::byte>, const std::shared_ptr<const MappedFile>&);

}  // namespace farframe::render
