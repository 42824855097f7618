#include "client/library/support/frame_json.h"

#include <google/protobuf/util/json_util.h>

#include <algorithm>
#include <filesystem>
#include <nlohmann/json.hpp>

#include "client/library/error.h"
#include "client/library/support/edits_file.h"
#include "client/library/support/text.h"

namespace farframe::client {
namespace {

constexpr std::string_view kDumpFamily = "farframe-dump/";
constexpr const char* kDumpVersion = "farframe-dump/1";

Json matrixRows(const google::protobuf::RepeatedField<double>& numbers) {
    Json rows = Json::array();
    for (int i = 0; i < numbers.size(); ++i) rows[i / 4].push_back(numberToJson(numbers[i]));
    return rows;
}

Json cameraToJson(const v1::FrameCamera& camera) {
    Json json = toJson(camera.camera());
    json["near_clip"] = camera.has_near_clip() ? Json(camera.near_clip()) : Json();
    json["far_clip"] = camera.has_far_clip() ? Json(camera.far_clip()) : Json();
    json["world_up"] = camera.has_world_up() ? toJson(camera.world_up()) : Json::array({0.0, 1.0, 0.0});
    json["view_from_world"] = matrixRows(camera.view_from_world());
    json["clip_from_view"] = matrixRows(camera.clip_from_view());
    json["intrinsics"] = camera.has_intrinsics() ? toJson(camera.intrinsics()) : Json();
    return json;
}

Json entryToJson(const DumpIndex::Entry& entry, DumpFormat format) {
    const Json array = toJson(entry.info);
    Json json = {{"name", entry.info.address()}, {"file", entry.file}, {"shape", shapeOf(entry.info)}};
    for (const char* key : {"type", "form", "size", "layers", "channels", "mip"}) json[key] = array.value(key, Json());
    if (format == DumpFormat::exr) json["exr_channels"] = exrChannelNames(entry.info);
    json["meaning"] = toJson(entry.info.buffer().meaning());
    json["resource"] = toJson(entry.info.buffer());
    json["resource"].erase("meaning");
    return json;
}

DumpIndex::Entry entryFromJson(const Json& json, DumpFormat format) {
    v1::Array info;
    info.set_address(json.at("name").get<std::string>());
    const std::string type = json.at("type");
    info.set_type(type == "uint8"    ? v1::Array::TYPE_UINT8
                  : type == "uint32" ? v1::Array::TYPE_UINT32
                                     : v1::Array::TYPE_FLOAT32);
    info.mutable_size()->set_width(json.at("size").at("width"));
    info.mutable_size()->set_height(json.at("size").at("height"));
    info.set_layers(json.at("layers"));
    info.set_channels(json.at("channels"));
    v1::Buffer& buffer = *info.mutable_buffer();
    buffer.set_name(json.at("resource").at("name").get<std::string>());
    for (const Json& version : json.at("resource").at("versions")) buffer.add_versions(version.get<std::string>());
    for (const Json& field : json.at("meaning").at("fields"))
        buffer.mutable_meaning()->add_fields()->set_components(field.at("components"));
    return {fileNameOf(info.address(), format), info};
}

/// In protobuf's own mapping, which reads back exactly. Parsing it as unordered JSON sorts the maps.
Json requestToJson(const google::protobuf::Message& request) {
    google::protobuf::util::JsonPrintOptions options;
    options.preserve_proto_field_names = true;
    std::string text;
    google::protobuf::util::MessageToJsonString(request, &text, options);
    return nlohmann::json::parse(text);
}

void requestFromJson(const Json& json, google::protobuf::Message& request) {
    google::protobuf::util::JsonParseOptions options;
    options.ignore_unknown_fields = true;
    if (!google::protobuf::util::JsonStringToMessage(json.dump(), &request, options).ok())
        throw std::invalid_argument("its request cannot be read");
}

DumpIndex indexFromJson(const Json& json) {
    DumpIndex index;
    index.format = formatNamed(json.at("file_format"));
    const Json& source = json.at("source");
    index.scripted = source.at("scripted");
    index.scenePath = source.at("scene_path");
    index.environmentPath = source.at("environment_path");
    if (source.contains("model_paths")) source["model_paths"].get_to(index.modelPaths);
    requestFromJson(source.at("request"), index.request);
    if (source.contains("flow_to")) requestFromJson(source["flow_to"], index.flowTo.emplace());
    for (const Json& buffer : json.at("buffers")) index.buffers.push_back(entryFromJson(buffer, index.format));
    for (const Json& pass : json.at("passes")) index.passes.push_back(pass.at("name"));
    json.at("settings").get_to(index.settings);
    return index;
}

}  // namespace

Json frameToJson(const v1::DumpResponse::Header& header) {
    const Json description = toJson(header.description());
    const Json info = toJson(header.info());
    Json passes = toJson(header.description().layout())["passes"];
    const Json& times = info["pass_gpu_ms"];
    for (size_t i = 0; i < passes.size(); ++i) passes[i]["gpu_ms"] = i < times.size() ? times[i] : Json(0);
    return {{"scene", toJson(header.description().scene())},
            {"pipeline", description["pipeline"]},
            {"size", toJson(header.info().size())},
            {"time_seconds", info["time_seconds"]},
            {"camera", cameraToJson(header.info().camera())},
            {"settings", description["settings"]},
            {"statistics", info["statistics"]},
            {"warnings", info["warnings"]},
            {"passes", passes}};
}

std::string formatFrameJson(const DumpIndex& index, const v1::DumpResponse::Header& header) {
    Json json = {{"format", kDumpVersion}, {"file_format", extensionOf(index.format)}};
    json.update(frameToJson(header));
    json["edits"] = editsToJson(header.view().edits(), [&](const v1::FileRef& model) {
        return index.modelPaths.contains(model.sha256()) ? index.modelPaths.at(model.sha256()) : "";
    });
    json["buffers"] = Json::array();
    for (const DumpIndex::Entry& entry : index.buffers) json["buffers"].push_back(entryToJson(entry, index.format));
    json["source"] = {{"scripted", index.scripted},
                      {"scene_path", index.scenePath},
                      {"environment_path", index.environmentPath},
                      {"model_paths", index.modelPaths},
                      {"request", requestToJson(index.request)}};
    if (index.flowTo) json["source"]["flow_to"] = requestToJson(*index.flowTo);
    return formatJson(json);
}

DumpIndex readFrameJson(const std::string& fileOrFolder) {
    std::error_code error;
    const std::filesystem::path place = fileOrFolder;
    const std::string path = std::filesystem::is_directory(place, error) ? place / kFrameJsonName : place;
    const Json json = readJsonFile(path);
    const std::string version =
        json.contains("format") && json["format"].is_string() ? json["format"].get<std::string>() : "";
    if (!version.starts_with(kDumpFamily))
        fail(grpc::INVALID_ARGUMENT, "{} is not a dump's frame.json; name one that `farframe dump` wrote.",
             quote(path));
    if (version != kDumpVersion)
        fail(grpc::UNIMPLEMENTED, "{} has the format {}; a newer farframe can read it.", quote(path), quote(version));
    try {
        DumpIndex index = indexFromJson(json);
        index.folder = std::filesystem::absolute(path).parent_path();
        return index;
    } catch (const std::exception& problem) {
        fail(grpc::DATA_LOSS, "{} is damaged ({}); dump it again.", quote(path), printable(problem.what()));
    }
}

std::string fileNameOf(const std::string& address, DumpFormat format) {
    const std::string steps = "/" + address + "/";
    const bool safe = printable(address) == address && steps.find("/.") == std::string::npos &&
                      steps.find("//") == std::string::npos && steps.find('\\') == std::string::npos;
    if (!safe) fail(grpc::DATA_LOSS, "The buffer name {} is not fit for a file; check the server.", quote(address));
    return address + "." + extensionOf(format);
}

}  // namespace farframe::client
