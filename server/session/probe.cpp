#include "server/session/probe.h"

#include <algorithm>
#include <cmath>
#include <cstring>

#include "server/messages/to_proto.h"

namespace farframe::server {
namespace {

using ProbeResult = v1::ProbeResponse::Result;
using Surface = v1::ProbeResponse::Surface;

/// The centre of the frame's pixel under the probe, from (0, 0) to (1, 1).
render::dvec2 probedPosition(const v1::ProbeRequest& request, render::uvec2 frameSize) {
    const render::uvec2 pixel(request.x(), request.y());
    const auto size = request.has_size() ? render::uvec2(request.size().width(), request.size().height()) : frameSize;
    if (pixel.x >= size.x || pixel.y >= size.y) {
        refuse(Code::INVALID_ARGUMENT, "Pixel {},{} is outside the picture of {}x{}; count from 0,0 at its top left.",
               pixel.x, pixel.y, size.x, size.y);
    }
    const render::dvec2 frame(frameSize);
    return (glm::floor((render::dvec2(pixel) + 0.5) / render::dvec2(size) * frame) + 0.5) / frame;
}

template <typename Element>
void addValues(v1::ProbeResponse::Sample& sample, std::span<const std::byte> bytes) {
    for (size_t offset = 0; offset < bytes.size(); offset += sizeof(Element)) {
        Element value;
        std::memcpy(&value, bytes.data() + offset, sizeof value);
        sample.add_values(value);
    }
}

v1::ProbeResponse::Sample toSample(const render::TapResult& tap) {
    v1::ProbeResponse::Sample sample;
    sample.set_address(tap.address);
    *sample.mutable_buffer() = toProto(tap.buffer);
    sample.set_type(toProto(tap.type));
    sample.set_channels(tap.channels);
    if (tap.type == render::ElementType::uint8) addValues<uint8_t>(sample, tap.bytes);
    if (tap.type == render::ElementType::uint32) addValues<uint32_t>(sample, tap.bytes);
    if (tap.type == render::ElementType::float32) addValues<float>(sample, tap.bytes);
    return sample;
}

std::optional<double> lastValueOf(const ProbeResult& result, std::string_view buffer) {
    std::optional<double> value;
    for (const auto& sample : result.samples()) {
        if (sample.buffer().name() == buffer) value = sample.values(0);
    }
    return value;
}

/// An ID buffer holds an index plus one, and 0 for nothing.
std::optional<uint32_t> indexIn(const ProbeResult& result, std::string_view buffer, size_t count) {
    const double id = lastValueOf(result, buffer).value_or(0);
    if (!(id >= 1 && id <= static_cast<double>(count))) return std::nullopt;
    return static_cast<uint32_t>(id) - 1;
}

template <typename Items>
void nameItem(v1::ProbeResponse::Item& item, const Items& items, uint32_t index) {
    item.set_index(index);
    item.set_name(items[index].name);
}

/// Solves the projection for x and y at a known z, which serves perspective and orthographic cameras alike.
render::dvec3 worldPosition(const render::Camera& camera, render::dvec2 position, double depth) {
    const render::dmat4& clipFromView = camera.clipFromView;
    const render::dvec4 onAxis = clipFromView * render::dvec4(0, 0, -depth, 1);
    const render::dvec2 scale(clipFromView[0][0], clipFromView[1][1]);
    const render::dvec2 across = ((position * 2.0 - 1.0) * onAxis.w - render::dvec2(onAxis)) / scale;
    return glm::inverse(camera.viewFromWorld) * render::dvec4(across, -depth, 1);
}

/// What the buffers whose names start with `prefix` show.
std::optional<Surface> surfaceIn(const ProbeResult& result, const std::string& prefix, const Capture& capture,
                                 render::dvec2 position) {
    const std::optional<double> depth = lastValueOf(result, prefix + "depth");
    if (!depth || !std::isfinite(*depth)) return std::nullopt;
    Surface surface;
    surface.set_depth(*depth);
    *surface.mutable_position() = toProto(worldPosition(capture.frame.camera, position, *depth));

    const render::Scene& scene = render::sceneData(*capture.frame.scene);
    const auto id = static_cast<uint32_t>(lastValueOf(result, prefix + "object_id").value_or(0));
    if (const auto node = render::nodeWithId(*capture.frame.scene, id)) {
        nameItem(*surface.mutable_node(), scene.nodes, *node);
        surface.mutable_node()->set_index(id - 1);
        if (const auto mesh = scene.nodes[*node].mesh) nameItem(*surface.mutable_mesh(), scene.meshes, *mesh);
    }
    if (const auto material = indexIn(result, prefix + "material_id", scene.materials.size())) {
        nameItem(*surface.mutable_material(), scene.materials, *material);
    }
    return surface;
}

/// Two passes may round one surface's depth differently.
bool isSameSurface(const Surface& a, const Surface& b) {
    const auto differ = [](bool bothKnown, const auto& x, const auto& y) {
        return bothKnown && x.index() != y.index();
    };
    return std::abs(a.depth() - b.depth()) <= 1e-5 * std::abs(a.depth()) &&
           !differ(a.has_node() && b.has_node(), a.node(), b.node()) &&
           !differ(a.has_material() && b.has_material(), a.material(), b.material());
}

void describeSurfaces(ProbeResult& result, const Capture& capture, render::dvec2 position) {
    const std::optional<Surface> opaque = surfaceIn(result, "", capture, position);
    const std::optional<Surface> front = surfaceIn(result, "front_", capture, position);
    if (opaque) *result.mutable_surface() = *opaque;
    if (front) *result.mutable_front_surface() = *front;
    if (!opaque || !front || !isSameSurface(*opaque, *front)) return;
    // Some pipelines have IDs only for the front surface.
    Surface& both = *result.mutable_surface();
    if (!both.has_node() && front->has_node()) *both.mutable_node() = front->node();
    if (!both.has_mesh() && front->has_mesh()) *both.mutable_mesh() = front->mesh();
    if (!both.has_material() && front->has_material()) *both.mutable_material() = front->material();
    *result.mutable_front_surface() = both;
}

}  // namespace

std::vector<render::Tap> probeTaps(const v1::ProbeRequest& request, const render::FrameLayout& layout,
                                   render::uvec2 frameSize) {
    const render::vec2 position(probedPosition(request, frameSize));
    std::vector<render::Tap> taps;
    for (const render::PassInfo& pass : layout.passes) {
        for (const render::BufferInfo& buffer : layout.buffers) {
            if (buffer.isTable || std::ranges::count(buffer.versions, pass.name) == 0) continue;
            taps.push_back({.address = buffer.name + "@" + pass.name, .at = position, .optional = true});
        }
    }
    return taps;
}

ProbeResult probeResult(const v1::ProbeRequest& request, const Capture& capture) {
    ProbeResult result;
    *result.mutable_info() = toProto(capture.frame, capture.number);
    for (const render::TapResult& tap : capture.frame.taps) *result.add_samples() = toSample(tap);
    describeSurfaces(result, capture, probedPosition(request, capture.frame.size));
    return result;
}

}  // namespace farframe::server
