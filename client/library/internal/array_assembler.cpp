#include "client/library/internal/array_assembler.h"

#include <zstd.h>

#include <utility>

#include "client/library/error.h"
#include "client/library/support/text.h"

namespace farframe::client {

std::optional<Array> ArrayAssembler::begin(const v1::Array& info) {
    array_ = Array::zeros(info);
    filled_ = 0;
    return takeIfWhole();
}

std::optional<Array> ArrayAssembler::add(const v1::Chunk& chunk) {
    if (!array_) fail(grpc::DATA_LOSS, "The server sent data that belongs to no buffer; check that versions match.");
    uint8_t* const rest = array_->bytes.data() + filled_;
    const size_t room = array_->bytes.size() - filled_;
    if (!chunk.raw().empty()) {
        if (chunk.raw().size() > room)
            fail(grpc::DATA_LOSS, "{} arrived damaged (too long); try again.", quote(array_->info.address()));
        filled_ += chunk.raw().copy(reinterpret_cast<char*>(rest), room);
        return takeIfWhole();
    }
    const size_t count = ZSTD_decompress(rest, room, chunk.zstd().data(), chunk.zstd().size());
    if (ZSTD_isError(count) != 0) {
        fail(grpc::DATA_LOSS, "{} arrived damaged ({}); try again.", quote(array_->info.address()),
             ZSTD_getErrorName(count));
    }
    filled_ += count;
    return takeIfWhole();
}

std::optional<Array> ArrayAssembler::takeIfWhole() {
    return filled_ == array_->bytes.size() ? std::exchange(array_, std::nullopt) : std::nullopt;
}

}  // namespace farframe::client
