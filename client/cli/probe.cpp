#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "client/cli/commands.h"
#include "client/library/error.h"
#include "client/library/support/json.h"
#include "client/library/support/text.h"

namespace farframe::cli {
namespace {

/// A sample's first layers, field by field, such as "roughness 0.5, model 2 (cloth)".
std::string formatSample(const v1::ProbeResponse::Sample& sample) {
    constexpr int kMostLayers = 6;
    const auto& fields = sample.buffer().meaning().fields();
    std::vector<std::string> layers;
    for (int next = 0; next < sample.values_size() && !fields.empty();) {
        if (layers.size() == kMostLayers) return fmt::format("{} | ...", fmt::join(layers, " | "));
        std::vector<std::string> parts;
        for (const v1::Field& field : fields) {
            std::vector<std::string> words;
            if (fields.size() > 1) words.push_back(field.name());
            for (uint32_t i = 0; i < field.components() && next < sample.values_size(); ++i) {
                const double value = sample.values(next++);
                const bool whole = sample.type() != v1::Array::TYPE_FLOAT32;
                words.push_back(whole ? fmt::to_string(value) : fmt::to_string(static_cast<float>(value)));
                for (const auto& [number, name] : field.legend()) {
                    if (number == value) words.push_back("(" + name + ")");
                }
            }
            if (!field.unit().empty()) words.push_back(field.unit());
            parts.push_back(fmt::to_string(fmt::join(words, " ")));
        }
        layers.push_back(fmt::to_string(fmt::join(parts, ", ")));
    }
    return fmt::to_string(fmt::join(layers, " | "));
}

void addSurface(Table& rows, const std::string& prefix, const v1::ProbeResponse::Surface& surface) {
    const auto addItem = [&](const char* kind, bool known, const v1::ProbeResponse::Item& item) {
        if (known) rows.push_back({prefix + kind, fmt::format("{} {}", item.index(), item.name())});
    };
    addItem("node", surface.has_node(), surface.node());
    addItem("mesh", surface.has_mesh(), surface.mesh());
    addItem("material", surface.has_material(), surface.material());
    const v1::Vec3& at = surface.position();
    rows.push_back({prefix + "position", fmt::format("{:.7g},{:.7g},{:.7g}", at.x(), at.y(), at.z())});
    rows.emplace_back();
}

std::string formatProbe(const v1::ProbeResponse::Result& result) {
    Table rows;
    const bool twoSurfaces = client::seesThrough(result);
    if (twoSurfaces) addSurface(rows, "front ", result.front_surface());
    if (result.has_surface()) {
        addSurface(rows, "", result.surface());
    } else {
        rows.push_back({"position", twoSurfaces ? "no opaque surface is behind it" : "no surface is there"});
        rows.emplace_back();
    }
    for (const auto& sample : result.samples()) rows.push_back({sample.address(), formatSample(sample)});
    return formatTable(rows);
}

client::Json probeToJson(const v1::ProbeResponse::Result& result) {
    client::Json samples = client::Json::array();
    // The last version of each under its bare name, as a dump would call it.
    client::Json buffers = client::Json::object();
    for (const auto& sample : result.samples()) {
        client::Json json = client::toJson(sample);
        buffers[sample.buffer().name()] = json["values"];
        samples.push_back({{"name", sample.address()},
                           {"type", json["type"]},
                           {"channels", sample.channels()},
                           {"values", json["values"]},
                           {"meaning", client::toJson(sample.buffer().meaning())}});
    }
    return {{"surface", result.has_surface() ? client::toJson(result.surface()) : client::Json()},
            {"front_surface", result.has_front_surface() ? client::toJson(result.front_surface()) : client::Json()},
            {"buffers", buffers},
            {"samples", samples}};
}

}  // namespace

void probe(const CommonOptions& common, const std::string& pixel, Console& console) {
    checkSessionOptions(common);
    const auto position = client::parseNumbers<uint32_t>(pixel, ',');
    if (position.size() != 2)
        client::fail(grpc::INVALID_ARGUMENT, "--pixel takes X,Y (whole numbers from 0), not {}.", client::quote(pixel));
    client::Connection connection(common.connection);
    auto request = requestFor<v1::ProbeRequest>(connection, common, 1, console);
    request.set_x(position[0]);
    request.set_y(position[1]);
    const v1::ProbeResponse::Result result = connection.probe(request, console.monitor());
    console.warnOf({}, result.info());
    if (!common.json) return console.print(formatProbe(result));
    client::Json json = {{"pixel", position}};
    json.update(probeToJson(result));
    console.print(client::formatJson(json));
}

}  // namespace farframe::cli
