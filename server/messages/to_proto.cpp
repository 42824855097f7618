#include "server/messages/to_proto.h"

#include <zstd.h>

#include <mutex>

#include "server/base/clock.h"

namespace farframe::server {
namespace {

template <typename Field, typename Range>
void assign(Field* field, const Range& values) {
    *field = Field(values.begin(), values.end());
}

void addRows(google::protobuf::RepeatedField<double>& numbers, const render::dmat4& matrix) {
    for (int row = 0; row < 4; ++row) {
        for (int column = 0; column < 4; ++column) numbers.Add(matrix[column][row]);
    }
}

v1::Pinhole pinholeMessage(const render::Pinhole& pinhole) {
    v1::Pinhole message;
    message.set_fx(pinhole.fx);
    message.set_fy(pinhole.fy);
    message.set_cx(pinhole.cx);
    message.set_cy(pinhole.cy);
    return message;
}

v1::FrameCamera cameraMessage(const render::Camera& camera) {
    v1::FrameCamera message;
    v1::Camera& pose = *message.mutable_camera();
    *pose.mutable_eye() = toProto(camera.eye);
    *pose.mutable_target() = toProto(camera.target);
    *pose.mutable_up() = toProto(camera.up);
    if (const auto* perspective = std::get_if<render::Perspective>(&camera.lens)) {
        pose.set_fov_degrees(perspective->verticalFovDegrees);
    } else if (const auto* orthographic = std::get_if<render::Orthographic>(&camera.lens)) {
        pose.set_orthographic_height(orthographic->height);
    } else {
        *pose.mutable_pinhole() = pinholeMessage(std::get<render::Pinhole>(camera.lens));
    }
    if (camera.asked.nearClip) pose.set_near_clip(*camera.asked.nearClip);
    if (camera.asked.farClip) pose.set_far_clip(*camera.asked.farClip);
    // The name brings that camera's planes back. Where it has none to bring, the pose stays good for any scene.
    if (camera.nearClip != camera.asked.nearClip || camera.farClip != camera.asked.farClip)
        pose.set_name(camera.asked.name);
    if (camera.nearClip) message.set_near_clip(*camera.nearClip);
    if (camera.farClip) message.set_far_clip(*camera.farClip);
    *message.mutable_world_up() = toProto(camera.worldUp);
    addRows(*message.mutable_view_from_world(), camera.viewFromWorld);
    addRows(*message.mutable_clip_from_view(), camera.clipFromView);
    if (camera.intrinsics) *message.mutable_intrinsics() = pinholeMessage(*camera.intrinsics);
    return message;
}

v1::SceneInfo sceneMessage(const render::SceneSummary& scene) {
    v1::SceneInfo message;
    message.set_name(scene.name);
    assign(message.mutable_warnings(), scene.warnings);
    if (!scene.bounds.empty()) {
        *message.mutable_bounds_min() = toProto(scene.bounds.min);
        *message.mutable_bounds_max() = toProto(scene.bounds.max);
    }
    assign(message.mutable_subscenes(), scene.subscenes);
    assign(message.mutable_cameras(), scene.cameras);
    assign(message.mutable_variants(), scene.variants);
    for (size_t i = 0; i < scene.clips.size(); ++i) {
        v1::Clip& clip = *message.add_clips();
        clip.set_name(scene.clips[i]);
        clip.set_duration_seconds(scene.clipDurations.at(i));
    }
    message.set_node_count(scene.nodeCount);
    message.set_triangle_count(scene.triangleCount);
    message.set_material_count(scene.materialCount);
    message.set_texture_count(scene.textureCount);
    message.set_light_count(scene.lightCount);
    for (const auto& [id, name] : scene.addedNodes) (*message.mutable_added_nodes())[id] = name;
    return message;
}

v1::Meaning meaningMessage(const render::Meaning& meaning) {
    v1::Meaning message;
    message.set_description(meaning.description);
    for (const render::Field& field : meaning.fields) {
        v1::Field& entry = *message.add_fields();
        entry.set_name(field.name);
        entry.set_components(field.components);
        entry.set_unit(field.unit);
        entry.set_encoding(render::describeEncoding(field));
        for (const auto& [value, name] : field.legend) (*entry.mutable_legend())[value] = name;
    }
    return message;
}

v1::Setting::Type settingType(render::SettingType type) {
    switch (type) {
        case render::SettingType::boolean:
            return v1::Setting::TYPE_BOOL;
        case render::SettingType::integer:
            return v1::Setting::TYPE_INT;
        case render::SettingType::real:
            return v1::Setting::TYPE_FLOAT;
        case render::SettingType::choice:
            return v1::Setting::TYPE_CHOICE;
        case render::SettingType::direction:
            return v1::Setting::TYPE_DIRECTION;
        case render::SettingType::color:
            return v1::Setting::TYPE_COLOR;
    }
    return v1::Setting::TYPE_UNSPECIFIED;
}

v1::Form formOf(render::TapForm form) {
    if (form == render::TapForm::values) return v1::FORM_VALUES;
    return form == render::TapForm::raw ? v1::FORM_RAW : v1::FORM_PREVIEW;
}

}  // namespace

v1::Size toProto(render::uvec2 size) {
    v1::Size message;
    message.set_width(size.x);
    message.set_height(size.y);
    return message;
}

v1::Vec3 toProto(const render::dvec3& vector) {
    v1::Vec3 message;
    message.set_x(vector.x);
    message.set_y(vector.y);
    message.set_z(vector.z);
    return message;
}

v1::Setting toProto(const render::SettingInfo& setting) {
    v1::Setting message;
    message.set_name(setting.name);
    message.set_type(settingType(setting.type));
    message.set_default_value(setting.format(setting.defaultValue));
    message.set_help(setting.help);
    message.set_min(setting.min);
    message.set_max(setting.max);
    assign(message.mutable_choices(), setting.choices);
    message.set_allows_auto(setting.allowsAuto());
    return message;
}

v1::Buffer toProto(const render::BufferInfo& buffer) {
    v1::Buffer message;
    message.set_name(buffer.name);
    message.set_kind(buffer.isTable ? v1::Buffer::KIND_TABLE : v1::Buffer::KIND_IMAGE);
    assign(message.mutable_versions(), buffer.versions);
    message.set_format(buffer.format);
    *message.mutable_size() = toProto(buffer.size);
    message.set_mips(buffer.mips);
    message.set_layers(buffer.layers);
    message.set_bytes(buffer.bytes);
    message.set_part_of(buffer.partOf);
    *message.mutable_meaning() = meaningMessage(buffer.meaning);
    return message;
}

v1::Description toProto(const render::FrameDescription& description) {
    v1::Description message;
    *message.mutable_scene() = sceneMessage(description.scene);
    message.set_pipeline(description.pipeline);
    for (const auto& [name, value] : description.settings) (*message.mutable_settings())[name] = value;
    assign(message.mutable_ignored_settings(), description.ignoredSettings);
    v1::FrameLayout& layout = *message.mutable_layout();
    for (const render::PassInfo& pass : description.layout.passes) {
        v1::Pass& entry = *layout.add_passes();
        entry.set_name(pass.name);
        entry.set_description(pass.description);
        assign(entry.mutable_inputs(), pass.inputs);
        assign(entry.mutable_outputs(), pass.outputs);
    }
    for (const render::BufferInfo& buffer : description.layout.buffers) *layout.add_buffers() = toProto(buffer);
    return message;
}

v1::FrameInfo toProto(const render::FrameResult& frame, uint64_t number) {
    v1::FrameInfo message;
    message.set_number(number);
    *message.mutable_size() = toProto(frame.size);
    *message.mutable_camera() = cameraMessage(frame.camera);
    message.set_time_seconds(frame.time);
    assign(message.mutable_pass_gpu_ms(), frame.passMilliseconds);
    for (const auto& [name, value] : frame.statistics) (*message.mutable_statistics())[name] = value;
    assign(message.mutable_warnings(), frame.warnings);
    message.set_converged(frame.converged);
    message.set_record_ms(frame.recordMilliseconds);
    return message;
}

v1::Array::Type toProto(render::ElementType type) {
    if (type == render::ElementType::uint8) return v1::Array::TYPE_UINT8;
    return type == render::ElementType::uint32 ? v1::Array::TYPE_UINT32 : v1::Array::TYPE_FLOAT32;
}

v1::Array toProto(const render::TapResult& tap) {
    v1::Array message;
    message.set_address(tap.address);
    message.set_form(formOf(tap.form));
    message.set_type(toProto(tap.type));
    message.set_layers(tap.layers);
    *message.mutable_size() = toProto(tap.size);
    message.set_channels(tap.channels);
    message.set_mip(tap.mip);
    *message.mutable_buffer() = toProto(tap.buffer);
    return message;
}

void copyInChunks(const render::TapResult& tap, const std::function<void(v1::Chunk)>& take) {
    tap.forEachPiece(kPieceBytes, [&](std::span<const std::byte> piece) {
        v1::Chunk chunk;
        chunk.set_raw(piece.data(), piece.size());
        take(std::move(chunk));
    });
}

void compressInChunks(const render::TapResult& tap, const std::function<void(v1::Chunk)>& take) {
    constexpr int kFastestLevel = 1;
    const std::unique_ptr<ZSTD_CCtx, size_t (*)(ZSTD_CCtx*)> context(ZSTD_createCCtx(), ZSTD_freeCCtx);
    if (!context) throw std::bad_alloc();
    std::string buffer;
    tap.forEachPiece(kPieceBytes, [&](std::span<const std::byte> piece) {
        buffer.resize(ZSTD_compressBound(piece.size()));
        const size_t size =
            ZSTD_compressCCtx(context.get(), buffer.data(), buffer.size(), piece.data(), piece.size(), kFastestLevel);
        if (ZSTD_isError(size) != 0) throw std::runtime_error(ZSTD_getErrorName(size));
        v1::Chunk chunk;
        chunk.set_zstd(buffer.data(), size);
        take(std::move(chunk));
    });
}

render::Progress forwardProgress(std::function<void(v1::Progress)> send, std::function<void()> checkCancelled) {
    struct LastReport {
        std::mutex mutex;  // an import reports from several threads
        std::string stage;
        Time time = kLongAgo;
    };
    return [send = std::move(send), checkCancelled = std::move(checkCancelled), last = std::make_shared<LastReport>()](
               std::string_view stage, uint64_t done, uint64_t total) {
        const std::scoped_lock lock(last->mutex);
        checkCancelled();
        if (stage == last->stage && currentTime() - last->time < Seconds(0.1)) return;
        last->stage = stage;
        last->time = currentTime();
        v1::Progress message;
        message.set_stage(last->stage);
        message.set_done(done);
        message.set_total(total);
        send(std::move(message));
    };
}

}  // namespace farframe::server
