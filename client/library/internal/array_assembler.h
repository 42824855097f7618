#pragma once

#include <optional>

#include "client/library/array.h"

namespace farframe::client {

/// Puts an array together from its header and its chunks, trusting neither.
class ArrayAssembler {
public:
    /// Each returns the array once it is whole.
    std::optional<Array> begin(const v1::Array& info);
    std::optional<Array> add(const v1::Chunk& chunk);

private:
    std::optional<Array> takeIfWhole();

    std::optional<Array> array_;
    size_t filled_ = 0;
};

}  // namespace farframe::client
