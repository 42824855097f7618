#include "client/library/array.h"

#include "client/library/error.h"
#include "client/library/support/text.h"

namespace farframe::client {

size_t elementSize(v1::Array::Type type) {
    return type == v1::Array::TYPE_UINT8 ? 1 : 4;
}

Array Array::zeros(const v1::Array& info) {
    constexpr double kMostBytes = 4.0 * (1U << 30);
    const double byteCount =
        1.0 * info.layers() * info.size().height() * info.size().width() * info.channels() * elementSize(info.type());
    if (byteCount > kMostBytes)
        fail(grpc::RESOURCE_EXHAUSTED, "{} is over 4 GiB; ask for one layer or a smaller size.", quote(info.address()));
    return {info, std::vector<uint8_t>(static_cast<size_t>(byteCount))};
}

size_t Array::elementCount() const {
    return size_t{info.layers()} * info.size().height() * info.size().width() * info.channels();
}

double Array::element(size_t index) const {
    if (info.type() == v1::Array::TYPE_UINT8) return bytes[index];
    if (info.type() == v1::Array::TYPE_UINT32) return elements<uint32_t>()[index];
    return elements<float>()[index];
}

double Array::at(uint32_t x, uint32_t y, uint32_t channel, uint32_t layer) const {
    const v1::Size& size = info.size();
    if (x >= size.width() || y >= size.height() || channel >= info.channels() || layer >= info.layers()) {
        fail(grpc::OUT_OF_RANGE, "Texel {},{}, channel {}, layer {} lies outside {}x{} with {} channels and {} layers.",
             x, y, channel, layer, size.width(), size.height(), info.channels(), info.layers());
    }
    return element(((size_t{layer} * size.height() + y) * size.width() + x) * info.channels() + channel);
}

}  // namespace farframe::client
