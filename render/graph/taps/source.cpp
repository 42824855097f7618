#include "render/graph/taps/source.h"

#include "render/base/error.h"

namespace farframe::render {

TapSource::TapSource(const Graph& graph, const Version& version, const BufferInfo& buffer, const Tap& tap)
    : buffer_(buffer), size_(buffer.size), layers_(buffer.layers) {
    if (tap.mip >= buffer.mips || tap.layer.value_or(0) >= buffer.layers) {
        fail(ErrorKind::invalidArgument, "The buffer '{}' has mips 0 to {} and layers 0 to {}; choose among those.",
             buffer.name, buffer.mips - 1, buffer.layers - 1);
    }
    const Resource& resource = graph.resources()[version.resource];
    for (uint field = 0; field < version.field.value_or(0); ++field) {
        firstChannel_ += resource.meaning.fields[field].storedChannels();
    }
    if (buffer.isTable) {
        table_ = graph.bufferOf(version.resource);
        return;
    }

    // Unless told otherwise, a pass's version shows the mip and the layers that the pass wrote.
    image_ = graph.imageOf(version.resource).mip(tap.mip != 0 ? tap.mip : version.written.firstMip);
    size_ = image_->size();
    const bool isArray = image_->desc.shape != Shape::volume && kind() != kTapSamples;
    if (tap.layer) {
        firstLayer_ = *tap.layer;
        layers_ = 1;
    } else if (isArray) {
        firstLayer_ = version.written.firstLayer;
        layers_ = version.written.layers;
    }
    if (isArray) image_ = image_->layer(std::exchange(firstLayer_, 0), layers_);
}

uint TapSource::kind() const {
    if (table_) return kTapTable;
    if (image_->desc.samples > 1) return kTapSamples;
    const gpu::FormatInfo format = gpu::formatInfo(image_->desc.format);
    if (image_->desc.shape == Shape::volume) return format.integer ? kTapIntegerVolume : kTapVolume;
    return format.hasStencil() ? kTapDepthStencil : format.integer ? kTapIntegers : kTapFloats;
}

bool TapSource::canCopy() const {
    const bool isSlice = image_ && image_->desc.shape == Shape::volume && layers_ != buffer_.layers;
    return kind() != kTapSamples && kind() != kTapDepthStencil && !isSlice;
}

TapSource TapSource::bindable() const {
    constexpr uint kBoundOnAnyDevice = 1U << 27;
    TapSource part = *this;
    if (part.table_) part.size_.y = part.table_->rows = std::min(table_->rows, kBoundOnAnyDevice / table_->stride);
    return part;
}

void TapSource::bind(Pass& pass) const {
    const auto imageIf = [&](bool used) { return used ? image_ : std::nullopt; };
    pass.constant("kKind", kind())
        .read("floats", imageIf(kind() == kTapFloats || kind() == kTapDepthStencil))
        .read("volume", imageIf(kind() == kTapVolume))
        .read("integerVolume", imageIf(kind() == kTapIntegerVolume))
        .read("samples", imageIf(kind() == kTapSamples))
        .read("Words", table_);
    if (kind() == kTapDepthStencil) {
        pass.readStencil("integers", image_);
    } else {
        pass.read("integers", imageIf(kind() == kTapIntegers));
    }
}

TapField TapSource::select(uint field) const {
    uint channel = firstChannel_;
    for (uint earlier = 0; earlier < field; ++earlier) channel += fields()[earlier].storedChannels();
    const Field& chosen = fields()[field];
    return {size_, firstLayer_, layers_, channel, chosen.components, chosen.scale, chosen.bias};
}

}  // namespace farframe::render
