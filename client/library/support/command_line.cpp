#include "client/library/support/command_line.h"

#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <algorithm>
#include <map>
#include <nlohmann/json.hpp>

#include "client/library/error.h"
#include "client/library/support/edits_file.h"
#include "client/library/support/setting_names.h"
#include "client/library/support/text.h"

namespace farframe::client {
namespace {

constexpr std::array<std::pair<const char*, v1::VideoPacket::Codec>, 4> kCodecNames = {{
    {"h264", v1::VideoPacket::CODEC_H264},
    {"hevc", v1::VideoPacket::CODEC_HEVC},
    {"h264-444", v1::VideoPacket::CODEC_H264_444},
    {"hevc-444", v1::VideoPacket::CODEC_HEVC_444},
}};

using TakeText = std::function<void(const std::string&)>;
using TakeNumbers = std::function<void(const std::vector<double>&)>;

/// A flag given twice takes its later value, so that a copied command can be amended at its end.
CLI::Option* addText(CLI::App& app, const char* group, const std::string& flag, const char* form, const char* help,
                     const TakeText& take) {
    return app.add_option_function<std::string>(flag, take, help)->type_name(form)->group(group)->take_last();
}

/// Takes as many numbers as `form` has words.
CLI::Option* addNumbers(CLI::App& app, const char* group, const std::string& flag, const char* form, const char* help,
                        const TakeNumbers& take) {
    return addText(app, group, flag, form, help, [=](const std::string& text) {
        const auto numbers = parseNumbers<double>(text, ',');
        const size_t count = std::ranges::count(std::string_view(form), ',') + 1;
        if (numbers.size() != count) {
            throw CLI::ValidationError(fmt::format("{} takes {} ({}), not {}.", flag, form,
                                                   count == 1 ? "a finite number" : "finite numbers", quote(text)));
        }
        take(numbers);
    });
}

void assignVector(v1::Vec3& vector, const std::vector<double>& numbers) {
    vector.set_x(numbers[0]);
    vector.set_y(numbers[1]);
    vector.set_z(numbers[2]);
}

void addCameraOptions(CLI::App& app, v1::View& view) {
    constexpr const char* kGroup = "Camera (by default the scene's own, or one that frames it)";
    addText(app, kGroup, "--camera", "NAME", "One of the scene's cameras, by name or index",
            [&](auto& name) { view.mutable_camera()->set_name(name); });
    addNumbers(app, kGroup, "--eye", "X,Y,Z", "Where the camera is, in the scene's own coordinates",
               [&](auto& numbers) { assignVector(*view.mutable_camera()->mutable_eye(), numbers); });
    addNumbers(app, kGroup, "--target", "X,Y,Z", "What it looks at",
               [&](auto& numbers) { assignVector(*view.mutable_camera()->mutable_target(), numbers); });
    addNumbers(app, kGroup, "--up", "X,Y,Z", "The direction toward the top of the picture",
               [&](auto& numbers) { assignVector(*view.mutable_camera()->mutable_up(), numbers); });
    CLI::Option* fov = addNumbers(app, kGroup, "--fov", "DEGREES", "The vertical field of view",
                                  [&](auto& numbers) { view.mutable_camera()->set_fov_degrees(numbers[0]); });
    CLI::Option* ortho = addNumbers(app, kGroup, "--ortho", "HEIGHT", "Orthographic, covering this many scene units",
                                    [&](auto& numbers) { view.mutable_camera()->set_orthographic_height(numbers[0]); });
    CLI::Option* intrinsics =
        addNumbers(app, kGroup, "--intrinsics", "FX,FY,CX,CY", "A pinhole camera, in pixels", [&](auto& numbers) {
            v1::Pinhole& pinhole = *view.mutable_camera()->mutable_pinhole();
            pinhole.set_fx(numbers[0]);
            pinhole.set_fy(numbers[1]);
            pinhole.set_cx(numbers[2]);
            pinhole.set_cy(numbers[3]);
        });
    intrinsics->excludes(fov, ortho);
    ortho->excludes(fov);
    addNumbers(app, kGroup, "--near", "DISTANCE", "Leaves out what is nearer along the view axis",
               [&](auto& numbers) { view.mutable_camera()->set_near_clip(numbers[0]); });
    addNumbers(app, kGroup, "--far", "DISTANCE", "Leaves out what is farther",
               [&](auto& numbers) { view.mutable_camera()->set_far_clip(numbers[0]); });
}

bool isUpAxis(const std::string& text) {
    return lowerCase(text) == "y" || lowerCase(text) == "z";
}

void assignSize(v1::View& view, const std::string& text) {
    const auto numbers = parseNumbers<uint32_t>(text, 'x');
    if (numbers.size() != 2)
        throw CLI::ValidationError(fmt::format("--size takes WxH, such as 1280x720, not {}.", quote(text)));
    view.mutable_size()->set_width(numbers[0]);
    view.mutable_size()->set_height(numbers[1]);
}

void assignSettings(v1::View& view, const std::vector<std::string>& assignments) {
    for (const std::string& assignment : assignments) {
        const size_t equals = assignment.find('=');
        if (equals == std::string::npos || equals == 0) {
            throw CLI::ValidationError(
                fmt::format("--set takes KEY=VALUE, not {}; `farframe settings` lists the keys.", quote(assignment)));
        }
        (*view.mutable_settings())[printable(assignment.substr(0, equals))] = printable(assignment.substr(equals + 1));
    }
}

/// Collects flags, leaving out those without a value.
struct ArgumentList {
    std::vector<std::string> words;

    void add(const std::string& flag, const std::string& value) {
        if (value.starts_with('-')) {
            words.push_back(flag + "=" + value);
        } else if (!value.empty()) {
            words.insert(words.end(), {flag, value});
        }
    }
    void add(const std::string& flag, std::initializer_list<double> numbers) {
        add(flag, fmt::format("{}", fmt::join(numbers, ",")));
    }
    void add(const std::string& flag, const v1::Vec3& vector) { add(flag, {vector.x(), vector.y(), vector.z()}); }
};

void listCamera(ArgumentList& list, const v1::Camera& camera) {
    list.add("--camera", camera.name());
    if (camera.has_eye()) list.add("--eye", camera.eye());
    if (camera.has_target()) list.add("--target", camera.target());
    if (camera.has_up()) list.add("--up", camera.up());
    if (camera.has_fov_degrees()) list.add("--fov", {camera.fov_degrees()});
    if (camera.has_orthographic_height()) list.add("--ortho", {camera.orthographic_height()});
    const v1::Pinhole& pinhole = camera.pinhole();
    if (camera.has_pinhole()) list.add("--intrinsics", {pinhole.fx(), pinhole.fy(), pinhole.cx(), pinhole.cy()});
    if (camera.has_near_clip()) list.add("--near", {camera.near_clip()});
    if (camera.has_far_clip()) list.add("--far", {camera.far_clip()});
}

void listConnection(ArgumentList& list, const ConnectionOptions& options) {
    list.add("--server", options.server);
    list.add("--token-file", options.tokenFile);
    if (options.tls) list.words.emplace_back("--tls");
    list.add("--tls-ca", options.authorityFile);
    list.add("--tls-cert", options.certificateFile);
    list.add("--tls-key", options.keyFile);
}

}  // namespace

void addConnectionOptions(CLI::App& app, ConnectionOptions& options) {
    constexpr const char* kGroup = "Server";
    const auto add = [&](const char* flag, const char* form, const char* help, std::string& value) {
        addText(app, kGroup, flag, form, help, [&value](auto& text) { value = text; });
    };
    add("--server", "HOST:PORT", "A running server; without it a private one is started", options.server);
    add("--token-file", "FILE", "Holds the access token; else FARFRAME_TOKEN is used", options.tokenFile);
    app.add_flag("--tls", options.tls, "Use TLS, trusting the system's authorities")->group(kGroup);
    add("--tls-ca", "FILE", "Use TLS, trusting this authority (PEM)", options.authorityFile);
    add("--tls-cert", "FILE", "A client certificate, for a server that asks for one (PEM)", options.certificateFile);
    add("--tls-key", "FILE", "That certificate's key (PEM)", options.keyFile);
}

void addViewOptions(CLI::App& app, ViewOptions& options) {
    constexpr const char* kGroup = "View";
    v1::View& view = options.view;
    addText(app, kGroup, "--scene", "FILE|NAME",
            "A glTF, OBJ, STL, PLY, FBX or Collada file, or one of `farframe scenes list`",
            [&](auto& text) { options.scene = text; });
    addText(app, kGroup, "--subscene", "NAME", "One of the file's scenes, by name or index",
            [&](auto& name) { view.set_subscene(name); });
    addText(app, kGroup, "--variant", "NAME", "A material variant, by name or index",
            [&](auto& name) { view.set_variant(name); });
    addText(app, kGroup, "--up-axis", "y|z", "The model's axis that points to the sky (default y)", [&](auto& axis) {
        if (!isUpAxis(axis)) throw CLI::ValidationError(fmt::format("--up-axis takes y or z, not {}.", quote(axis)));
        (*view.mutable_settings())[kUpAxisSetting] = lowerCase(axis);
    });
    addText(app, kGroup, "--edits", "FILE", "JSON that adds, moves, hides and recolours things; or that JSON itself",
            [&](auto& text) { options.edits = text; });
    addText(app, kGroup, "--size", "WxH", "From 16x16 to 4096x4096 (default 1280x720)",
            [&](auto& text) { assignSize(view, text); });
    addText(app, kGroup, "--clip", "NAME", "The animation, by name or index (default the first)",
            [&](auto& name) { view.mutable_playback()->set_clip(name); });
    addNumbers(app, kGroup, "--time", "SECONDS", "Poses the animation",
               [&](auto& numbers) { view.mutable_playback()->set_time_seconds(numbers[0]); });
    addLookOptions(app, options, kGroup);
    addCameraOptions(app, view);
}

void addLookOptions(CLI::App& app, ViewOptions& options, const char* group) {
    addText(app, group, "--environment", "FILE", "An equirectangular .hdr or .exr sky",
            [&](auto& text) { options.environment = text; });
    addText(app, group, "--pipeline", "NAME", "clustered, classic or forward",
            [&](auto& name) { options.view.set_pipeline(name); });
    app.add_option_function<std::vector<std::string>>(
           "--set", [&](auto& assignments) { assignSettings(options.view, assignments); },
           "Changes one of `farframe settings`; may be repeated")
        ->type_name("KEY=VALUE")
        ->allow_extra_args(false)
        ->group(group);
}

void addCodecOption(CLI::App& app, std::vector<v1::VideoPacket::Codec>& codecs) {
    static constexpr const char* kChoices = "h264, hevc, h264-444 or hevc-444";
    const auto take = [&codecs](const std::vector<std::string>& names) {
        for (const std::string& name : names) {
            const auto* known = std::ranges::find_if(kCodecNames, [&](auto& entry) { return entry.first == name; });
            if (known == kCodecNames.end())
                throw CLI::ValidationError(fmt::format("--codec takes {}, not {}.", kChoices, quote(name)));
            codecs.push_back(known->second);
        }
    };
    app.add_option_function<std::vector<std::string>>("--codec", take, fmt::format("{}, best first", kChoices))
        ->type_name("NAME,...")
        ->allow_extra_args(false)
        ->delimiter(',');
}

std::string codecName(v1::VideoPacket::Codec codec) {
    const auto* known = std::ranges::find_if(kCodecNames, [&](auto& entry) { return entry.second == codec; });
    return known == kCodecNames.end() ? "unknown" : known->first;
}

v1::View openView(Connection& connection, const ViewOptions& options, const Monitor& monitor) {
    v1::View view = options.view;
    if (!options.scene.empty()) *view.mutable_scene() = connection.openScene(options.scene, monitor);
    if (!options.environment.empty())
        *view.mutable_environment() = connection.openEnvironment(options.environment, monitor);
    if (!options.edits.empty()) *view.mutable_edits() = openEdits(connection, options.edits, monitor);
    return view;
}

std::vector<std::string> viewArguments(const Connection& connection, const v1::View& view) {
    const auto pathOrLabel = [&](const v1::FileRef& file) {
        const std::string path = connection.pathOf(file);
        return path.empty() ? file.name() : path;
    };
    ArgumentList list;
    listConnection(list, connection.options());
    list.add("--scene", view.scene().has_files() ? pathOrLabel(view.scene().files().document()) : view.scene().name());
    list.add("--subscene", view.subscene());
    list.add("--variant", view.variant());
    list.add("--environment", pathOrLabel(view.environment()));
    if (view.edits().ByteSizeLong() > 0)
        list.add("--edits", editsToJson(view.edits(), pathOrLabel).dump(-1, ' ', true, Json::error_handler_t::replace));
    list.add("--pipeline", view.pipeline());
    if (view.has_size()) list.add("--size", fmt::format("{}x{}", view.size().width(), view.size().height()));
    listCamera(list, view.camera());
    list.add("--clip", view.playback().clip());
    if (view.playback().time_seconds() != 0) list.add("--time", {view.playback().time_seconds()});
    for (const auto& [name, value] :
         std::map<std::string, std::string>(view.settings().begin(), view.settings().end())) {
        if (name == kUpAxisSetting && isUpAxis(value)) {
            list.add("--up-axis", value);
        } else {
            list.add("--set", fmt::format("{}={}", name, value));
        }
    }
    return list.words;
}

std::string shellCommand(const std::vector<std::string>& words) {
    const auto isPlain = [](unsigned char letter) {
        return letter < 0x80 &&
               (std::isalnum(letter) != 0 || std::string_view("_-+=.,:/@").find(letter) != std::string::npos);
    };
    std::string line;
    for (const std::string& word : words) {
        if (!line.empty()) line += ' ';
        if (!word.empty() && std::ranges::all_of(word, isPlain)) {
            line += word;
            continue;
        }
        // Controls stay escaped: pasted into a terminal, they would act even inside quotes.
        line += '\'';
        for (const char letter : printable(word)) line += letter == '\'' ? "'\\''" : std::string(1, letter);
        line += '\'';
    }
    return line;
}

}  // namespace farframe::client
