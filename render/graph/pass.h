#pragma once

#include <bit>
#include <string_view>

#include "render/graph/step.h"

namespace farframe::render {

class Graph;

using gpu::Blend, gpu::Cull, gpu::DepthTest, gpu::RasterState, gpu::Stencil;
using gpu::kAdd, gpu::kMin, gpu::kPremultipliedOver, gpu::kReplace;
using gpu::kBilinear, gpu::kNearest, gpu::kShadowCompare, gpu::kTrilinear;

/// Declares one step of a pass as a chain of calls that ends in its work. Each call declares a use and binds it,
/// by the name in the shader. A name that the shader declares and never uses is no dependency.
class [[nodiscard]] Pass {
public:
    Pass(Graph& graph, std::string name, const gpu::Program* program);

    /// One sentence for the pass list and for reports.
    Pass& about(std::string description);
    /// Unless `needed`, the step is listed but not run: for a Cached resource that is still good.
    Pass& when(bool needed);

    // An empty optional binds zeros; switch its use off with a constant.
    Pass& read(std::string_view name, const std::optional<Image>& image, const gpu::Sampler& sampler = kNearest);
    Pass& readStencil(std::string_view name, const std::optional<Image>& depthStencil);
    Pass& read(std::string_view name, const std::optional<Buffer>& buffer);

    /// A fragment output or a storage image, of which every texel is written.
    Pass& write(std::string_view name, const Image& image);
    /// The same, where what was there before counts.
    Pass& modify(std::string_view name, const Image& image, const Blend& blend = kReplace);
    /// A fragment output that starts from `value`. With no image, it is cut from the shader: see gpu::cutOutputs.
    Pass& clear(std::string_view name, const std::optional<Image>& image, vec4 value = vec4(0),
                const Blend& blend = kReplace);
    /// The only fragment output, whose pixel the shader also reads as the subpassInput `name`, in the order of the
    /// triangles. It goes with testDepth, and needs Capabilities::framebufferFetch.
    Pass& fetch(std::string_view name, const Image& image);
    Pass& write(std::string_view name, const Buffer& buffer);
    Pass& modify(std::string_view name, const Buffer& buffer);

    Pass& clearDepth(const Image& depth);
    Pass& modifyDepth(const Image& depth);
    /// Tests against depth and stencil, and writes neither.
    Pass& testDepth(const Image& depth);
    /// Flattens what lies past the near or far plane onto it.
    Pass& clampDepth();
    Pass& state(const RasterState& state);
    /// A vertex, index or indirect buffer of draw().
    Pass& drawFrom(const Buffer& buffer);

    /// Binds resources that go together, with their own `bind(Pass&)`.
    template <typename Bundle>
    Pass& use(const Bundle& bundle) {
        bundle.bind(*this);
        return *this;
    }

    template <typename T>
    Pass& push(const T& constants) {
        return pushBytes(std::as_bytes(std::span(&constants, 1)));
    }

    /// Sets a specialisation constant. Each combination of values compiles a pipeline.
    template <typename T>
    Pass& constant(std::string_view name, T value) {
        if constexpr (std::is_same_v<T, float>) {
            return constantBits(name, std::bit_cast<uint>(value));
        } else {
            return constantBits(name, static_cast<uint>(value));
        }
    }

    /// Runs the compute or fragment shader once for each texel that it writes. Fragments lie at the far plane,
    /// so DepthTest::farther keeps the pixels with a surface, and DepthTest::equal the rest.
    void dispatch();
    /// At least this many threads: whole groups run, so the shader checks its bounds.
    void dispatch(uint x, uint y = 1, uint z = 1);
    void dispatchGroups(uint x, uint y = 1, uint z = 1);
    void dispatchIndirect(const Buffer& groups);
    void draw(uint vertices, uint instances = 1);
    /// Any draws. `record` runs after the whole frame is declared, so it must capture by value.
    void draw(std::function<void(Recorder&)> record);

    // Transfers, for a pass without shaders.
    void fill(const Buffer& buffer, uint word = 0);
    void fill(const Image& image, vec4 value = vec4(0));
    void copy(const Buffer& from, const Buffer& to);
    /// Copies consecutive rows of `from` to each of the slices `to` in turn, which are of one buffer.
    void scatter(const Buffer& from, std::vector<Buffer> to);
    void copy(const Image& from, const Image& to);
    /// The texels from `origin` on, or all of them.
    void copy(const Image& from, const Buffer& to, uvec2 origin = uvec2(0), std::optional<uvec2> size = {});
    /// Resizes one mip of each layer with a bilinear filter.
    void blit(const Image& from, const Image& to);

private:
    const gpu::ShaderBinding* slot(std::string_view name) const;
    Pass& sample(std::string_view name, const std::optional<Image>& image, const gpu::Sampler& sampler, bool stencil);
    Pass& output(std::string_view name, const Attachment& attachment);
    Pass& output(std::string_view name, const Buffer& buffer, bool seesEarlierContent);
    Pass& attachDepth(const Attachment& attachment);
    Pass& pushBytes(std::span<const std::byte> bytes);
    Pass& constantBits(std::string_view name, uint bits);
    void add(const Image& image, const Access& access, bool seesEarlierContent = true);
    void add(const Buffer& buffer, const Access& access, bool seesEarlierContent = true);
    void finish(std::function<void(Recorder&)> record);

    Graph& graph_;
    Step step_;
    uint cutOutputs_ = 0;  // a bit for each location
};

}  // namespace farframe::render
