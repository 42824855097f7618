#include <fmt/format.h>

#include <filesystem>
#include <nlohmann/json.hpp>

#include "client/cli/commands.h"
#include "client/library/error.h"
#include "client/library/support/files.h"
#include "client/library/support/json.h"
#include "client/library/support/text.h"

namespace farframe::cli {
namespace {

template <typename Words>
std::string commaList(const Words& words) {
    return fmt::to_string(fmt::join(words, ", "));
}

v1::Description describeView(client::Connection& connection, const CommonOptions& common, Console& console) {
    v1::Description description =
        connection.describe(client::openView(connection, common.view, console.monitor()), console.monitor());
    console.warnOf(description, {});
    return description;
}

std::string extentOf(const v1::Buffer& buffer) {
    if (buffer.kind() == v1::Buffer::KIND_TABLE) return counted(buffer.size().height(), "row");
    return formatSize(buffer.size()) + (buffer.layers() > 1 ? fmt::format("x{}", buffer.layers()) : "") +
           (buffer.mips() > 1 ? ", " + counted(buffer.mips(), "mip") : "");
}

std::string valuesOf(const v1::Setting& setting) {
    const std::string orAuto =
        setting.allows_auto() && std::ranges::count(setting.choices(), "auto") == 0 ? ", auto" : "";
    switch (setting.type()) {
        case v1::Setting::TYPE_BOOL:
            return "true, false" + orAuto;
        case v1::Setting::TYPE_CHOICE:
            return commaList(setting.choices()) + orAuto;
        case v1::Setting::TYPE_DIRECTION:
            return "X,Y,Z" + orAuto;
        case v1::Setting::TYPE_COLOR:
            return "R,G,B" + orAuto;
        default:
            return fmt::format("{:g} to {:g}{}", setting.min(), setting.max(), orAuto);
    }
}

std::string markdownCell(const std::string& text) {
    std::string cell;
    bool inCode = false;
    for (const char letter : client::printable(text)) {
        if (letter == '`') inCode = !inCode;
        if (letter == '|' || (!inCode && std::string_view("<*[\\").find(letter) != std::string_view::npos))
            cell += '\\';
        cell += letter;
    }
    return cell;
}

std::string settingsPage(const v1::ListSettingsResponse& list) {
    std::string page =
        "# Settings\n\n"
        "Change a setting with `--set KEY=VALUE`, or in the viewer. One that you leave alone takes the scene's value "
        "if\n"
        "it has one, else the default. `auto` lets the scene or `quality` decide. This page is the output of\n"
        "`farframe settings --markdown`.\n\n"
        "| Setting | Default | Values | |\n| --- | --- | --- | --- |\n";
    for (const v1::Setting& setting : list.settings()) {
        page += fmt::format("| {} | {} | {} | {} |\n", markdownCell("`" + setting.name() + "`"),
                            markdownCell(setting.default_value()), markdownCell(valuesOf(setting)),
                            markdownCell(setting.help()));
    }
    return page;
}

Table serverRows(const std::string& address, const v1::GetServerInfoResponse& server) {
    std::vector<std::string> codecs;
    for (const int codec : server.codecs())
        codecs.push_back(client::codecName(static_cast<v1::VideoPacket::Codec>(codec)));
    return {{"server", fmt::format("{}, version {}", address, server.version())},
            {"device", fmt::format("{} ({})", server.device().name(), server.device().kind())},
            {"driver", server.device().driver()},
            {"encoder", server.encoder()},
            {"codecs", commaList(codecs)},
            {"pipelines", commaList(server.pipelines())},
            {"sessions", fmt::format("{} of {}", server.session_count(), server.max_sessions())}};
}

void addSceneRows(Table& rows, const v1::SceneInfo& scene) {
    const auto corner = [](const v1::Vec3& at) { return fmt::format("{:g},{:g},{:g}", at.x(), at.y(), at.z()); };
    rows.emplace_back();
    rows.push_back({"scene", scene.name()});
    rows.push_back({"holds", commaList(std::array{
                                 counted(scene.node_count(), "node"), counted(scene.triangle_count(), "triangle"),
                                 counted(scene.material_count(), "material"), counted(scene.texture_count(), "texture"),
                                 counted(scene.light_count(), "light")})});
    rows.push_back({"bounds", corner(scene.bounds_min()) + " to " + corner(scene.bounds_max())});
    const auto addChoices = [&](const char* flag, const auto& names) {
        for (int i = 0; i < static_cast<int>(names.size()); ++i)
            rows.push_back({i == 0 ? flag : "", fmt::format("{}  {}", i, names[i])});
    };
    std::vector<std::string> clips;
    for (const v1::Clip& clip : scene.clips())
        clips.push_back(fmt::format("{} ({:.3g} s)", clip.name(), clip.duration_seconds()));
    addChoices("--subscene", scene.subscenes());
    addChoices("--camera", scene.cameras());
    addChoices("--variant", scene.variants());
    addChoices("--clip", clips);
}

void saveScene(client::Connection& connection, const std::string& name, const std::string& path, Console& console) {
    client::PendingFile file(path);
    const std::string glb = connection.exportScene(name, console.monitor());
    client::writeFile(file.path(), {glb});
    file.commit();
    console.say(fmt::format("Wrote {} ({})", path, client::formatBytes(glb.size())));
}

}  // namespace

void listPasses(const CommonOptions& common, Console& console) {
    client::Connection connection(common.connection);
    const v1::FrameLayout layout = describeView(connection, common, console).layout();
    if (common.json) return console.print(client::formatJson(client::toJson(layout)));
    Table passes = {{"PASS", "WRITES"}};
    for (const v1::Pass& pass : layout.passes()) passes.push_back({pass.name(), commaList(pass.outputs())});
    Table buffers = {{"BUFFER", "FORMAT", "SIZE", "MEMORY", "MEANING"}};
    for (const v1::Buffer& buffer : layout.buffers()) {
        buffers.push_back({buffer.name(), buffer.format(), extentOf(buffer),
                           buffer.part_of().empty() ? client::formatBytes(buffer.bytes()) : "in " + buffer.part_of(),
                           buffer.meaning().description()});
    }
    console.print(formatTable(passes) + "\n" + formatTable(buffers, "llrr"));
}

void listSettings(const CommonOptions& common, bool markdown, Console& console) {
    const v1::ListSettingsResponse list = client::Connection(common.connection).settings();
    if (common.json) return console.print(client::formatJson(client::toJson(list)["settings"]));
    if (markdown) return console.print(settingsPage(list));
    for (const v1::Setting& setting : list.settings()) {
        const std::string line = fmt::format("{}={}  ({})", setting.name(), setting.default_value(), valuesOf(setting));
        console.print(fmt::format("{}\n    {}\n", client::printable(line), client::printable(setting.help())));
    }
}

void showInfo(const CommonOptions& common, Console& console) {
    client::Connection connection(common.connection);
    const v1::GetServerInfoResponse server = connection.serverInfo();
    client::Json json = client::toJson(server);
    Table rows = serverRows(common.connection.server.empty() ? "private" : connection.address(), server);
    if (!common.view.scene.empty() || !common.view.edits.empty()) {
        const v1::SceneInfo scene = describeView(connection, common, console).scene();
        json["scene"] = client::toJson(scene);
        addSceneRows(rows, scene);
    }
    console.print(common.json ? client::formatJson(json) : formatTable(rows));
}

void listScenes(const CommonOptions& common, Console& console) {
    const v1::ListScenesResponse list = client::Connection(common.connection).scenes();
    if (common.json) return console.print(client::formatJson(client::toJson(list)["scenes"]));
    Table rows;
    for (const auto& scene : list.scenes()) rows.push_back({scene.name(), scene.description()});
    console.print(formatTable(rows));
}

void exportScene(const CommonOptions& common, const std::string& name, Console& console) {
    namespace fs = std::filesystem;
    client::Connection connection(common.connection);
    const auto inFolder = [&](const std::string& scene) {
        return fs::path(common.out) / fs::path(scene + ".glb").filename();
    };
    if (name.empty()) {
        const v1::ListScenesResponse list = connection.scenes();
        for (const auto& scene : list.scenes()) saveScene(connection, scene.name(), inFolder(scene.name()), console);
        return;
    }
    std::error_code error;
    const bool toFolder = !fs::path(common.out).has_filename() || fs::is_directory(common.out, error);
    saveScene(connection, name, toFolder ? inFolder(name).string() : common.out, console);
}

}  // namespace farframe::cli
