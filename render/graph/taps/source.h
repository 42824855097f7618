#pragma once

#include "render/graph/addresses.h"
#include "render/graph/tap.h"
#include "render/graph/taps/params.h"

namespace farframe::render {

/// The part of a version that one tap reads, and how the tap shaders get at it.
class TapSource {
public:
    /// Throws if the buffer has no such mip or layer.
    TapSource(const Graph& graph, const Version& version, const BufferInfo& buffer, const Tap& tap);

    const std::optional<Image>& image() const { return image_; }
    const std::optional<Buffer>& table() const { return table_; }
    uvec2 size() const { return size_; }
    uint layers() const { return layers_; }
    uint firstChannel() const { return firstChannel_; }
    uint mip() const { return image_ ? image_->part.firstMip : 0; }
    const std::vector<Field>& fields() const { return buffer_.meaning.fields; }
    const std::optional<Field>& preview() const { return buffer_.meaning.preview; }

    /// Whether a transfer can copy just these texels.
    bool canCopy() const;

    /// Without the last rows of a table that is too large for a shader to read.
    TapSource bindable() const;
    /// Binds the resource to a shader that includes source.glsl.
    void bind(Pass& pass) const;
    TapField select(uint field) const;

private:
    uint kind() const;

    const BufferInfo& buffer_;
    std::optional<Image> image_;
    std::optional<Buffer> table_;
    uvec2 size_;
    uint firstLayer_ = 0;
    uint layers_ = 1;
    uint firstChannel_ = 0;
};

/// A result that waits for its bytes.
struct TapCopy {
    TapResult result;
    std::shared_ptr<HostCopy> bytes = std::make_shared<HostCopy>();
    /// The little that is left for the host: it rewrites the bytes in place, and gives those that count.
    std::function<std::span<std::byte>(std::span<std::byte>)> finish;
};

TapCopy copyRaw(Graph& graph, const TapSource& source, const Tap& tap);
TapCopy copyValues(Graph& graph, const TapSource& source, const Tap& tap, Decoding decoding);
TapCopy copyPicture(Graph& graph, const TapSource& source, const Tap& tap);

}  // namespace farframe::render
