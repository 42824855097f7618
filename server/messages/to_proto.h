#pragma once

#include <functional>

#include "farframe/v1/render_service.pb.h"
#include "render/renderer.h"

// From the renderer's types to the wire's.
namespace farframe::server {

/// The most that one message carries of something long: well under the 4 MiB that clients accept by default.
constexpr size_t kPieceBytes = 1 << 20;

v1::Size toProto(render::uvec2 size);
v1::Vec3 toProto(const render::dvec3& vector);
v1::Setting toProto(const render::SettingInfo& setting);
v1::Buffer toProto(const render::BufferInfo& buffer);
v1::Description toProto(const render::FrameDescription& description);
v1::FrameInfo toProto(const render::FrameResult& frame, uint64_t number);
v1::Array::Type toProto(render::ElementType type);
/// The header of its bytes.
v1::Array toProto(const render::TapResult& tap);

void copyInChunks(const render::TapResult& tap, const std::function<void(v1::Chunk)>& take);
void compressInChunks(const render::TapResult& tap, const std::function<void(v1::Chunk)>& take);

/// Progress that reaches `send` at a rate fit for people. `checkCancelled` is called at every report, and may throw.
render::Progress forwardProgress(std::function<void(v1::Progress)> send, std::function<void()> checkCancelled);

}  // namespace farframe::server
