#include <fmt/core.h>
#include <unistd.h>

#include <CLI/CLI.hpp>
#include <cerrno>
#include <csignal>
#include <thread>

#include "client/cli/commands.h"
#include "client/gateway/gateway.h"
#include "client/library/error.h"

namespace farframe::cli {
namespace {

// As diff(1) has them.
constexpr int kExitDifferent = 1;
constexpr int kExitTrouble = 2;
constexpr int kExitInterrupted = 130;

/// Turns Ctrl-C and SIGTERM into a request to stop, so that half-written files are removed on the way out.
/// Must come before any other thread starts.
std::stop_token stopOnSignal() {
    std::signal(SIGXFSZ, SIG_IGN);  // a limit on file sizes is then reported like a full disk
    sigset_t signals;
    sigemptyset(&signals);
    for (const int signal : {SIGINT, SIGTERM}) sigaddset(&signals, signal);
    pthread_sigmask(SIG_BLOCK, &signals, nullptr);
    std::stop_source source;
    std::thread([signals, source]() mutable {
        int signal = 0;
        sigwait(&signals, &signal);
        source.request_stop();
        const timespec patience{.tv_sec = 5};
        TEMP_FAILURE_RETRY(sigtimedwait(&signals, nullptr, &patience));
        std::_Exit(kExitInterrupted);
    }).detach();
    return source.get_token();
}

/// Declares the commands and their flags. Parsing runs the one that is named.
class Program {
public:
    explicit Program(Console& console) : console_(console) {
        app_.set_version_flag("--version", "farframe " FARFRAME_VERSION);
        app_.footer(
            "`farframe COMMAND --help` lists a command's flags. For a start:\n"
            "  farframe render --scene chair.glb --out chair.png\n"
            "  farframe dump --scene room.glb --buffers final,depth --format exr --out room\n"
            "  farframe report --scene room.glb --out room.html");
        app_.get_formatter()->column_width(32);
        app_.get_formatter()->label("Excludes", "Not with");
        app_.get_formatter()->label("SUBCOMMAND", "COMMAND");
        app_.require_subcommand(0, 1);
        addRender();
        addWeb();
        addDump();
        addRecord();
        addBench();
        addInspection();
        addDiff();
        addListings();
        addNodes();
        addDrake();
        addSessions();
        addScenes();
    }

    int run(int argc, char** argv) {
        try {
            app_.parse(argc, argv);
            if (!app_.get_subcommands().empty()) return exitCode_;
            std::fputs(app_.help().c_str(), stderr);
        } catch (const CLI::Success& request) {
            return app_.exit(request);
        } catch (const CLI::ParseError& error) {
            const std::string message = error.what();
            const auto commands = app_.get_subcommands();
            console_.say(message.ends_with('.') ? "farframe: " + message
                                                : fmt::format("farframe: {}; see `farframe {}--help`.", message,
                                                              commands.empty() ? "" : commands[0]->get_name() + " "));
        }
        return kExitTrouble;
    }

private:
    CLI::App& addServerCommand(const char* name, const char* help, std::function<void()> action) {
        CLI::App& command = *app_.add_subcommand(name, help)->callback(std::move(action));
        client::addConnectionOptions(command, common_.connection);
        return command;
    }

    CLI::App& addViewCommand(const char* name, const char* help, std::function<void()> action) {
        CLI::App& command = addServerCommand(name, help, std::move(action));
        client::addViewOptions(command, common_.view);
        return command;
    }

    template <typename Value>
    static CLI::Option* add(CLI::App& command, const char* flag, const char* form, Value& value, const char* help) {
        return command.add_option(flag, value, help)->type_name(form)->take_last();
    }

    static void addList(CLI::App& command, const char* flag, std::vector<std::string>& names, const char* help) {
        command.add_option(flag, names, help)->type_name("NAME,...")->allow_extra_args(false)->delimiter(',');
    }

    static CLI::Validator between(double least, double most) {
        const auto check = [=](const std::string& text) {
            const double value = std::strtod(text.c_str(), nullptr);
            return value >= least && value <= most ? "" : fmt::format("{} is not from {} to {}", text, least, most);
        };
        return {check, ""};
    }

    CLI::Option* addFrames(CLI::App& command, const char* help) {
        return add(command, "--frames", "N", common_.frames, help)->check(between(1, 1e6));
    }

    CLI::Option* addSession(CLI::App& command) {
        return add(command, "--session", "ID", common_.session,
                   "Take a live session's newest frame, in place of a view");
    }

    CLI::Option* addPath(CLI::App& command) {
        return add(command, "--path", "FILE", common_.path, "Follow a JSON list of cameras and times");
    }

    void addJson(CLI::App& command) { command.add_flag("--json", common_.json, "Print JSON"); }

    void addStreamOptions(CLI::App& command) {
        add(command, "--buffer", "NAME", stream_.buffer, "The buffer to stream (default final)");
        add(command, "--orbit", "DEGREES", stream_.orbitDegrees,
            "How far to circle the target each frame (default 0.5)")
            ->check(between(-360, 360));
        add(command, "--bitrate", "KBIT/S", stream_.kilobitsPerSecond, "The most to send (default by the size)");
        client::addCodecOption(command, stream_.codecs);
    }

    void addRender() {
        CLI::App& command =
            addViewCommand("render", "Save one finished picture", [this] { render(common_, background_, console_); });
        add(command, "--out", "FILE", common_.out, "Where to write: .png, .jpg, .webp or .exr")->required();
        add(command, "--background", "sky|transparent|#RRGGBB", background_, "What is seen where nothing is");
        addFrames(command, "How many frames to gather (default: enough to converge)");
    }

    void addWeb() {
        CLI::App& command = addViewCommand("web", "Serve the viewer to browsers, and print its URL", [this] {
            gateway::serve(common_.connection, common_.view, web_, console_.monitor(),
                           [this](const std::string& url) { console_.print(url + "\n"); });
        });
        add(command, "--listen", "HOST:PORT", web_.listen, "Port 0 picks a free one (default 127.0.0.1:8080)");
        add(command, "--https-cert", "FILE", web_.certificateFile, "Serve HTTPS with this certificate chain (PEM)");
        add(command, "--https-key", "FILE", web_.keyFile, "Its key (PEM)");
        addList(command, "--origin", web_.origins, "Other sites that may use the gateway, and names that it goes by");
        command.add_flag("--own-tokens", web_.ownTokens, "Ask each visitor for a token, on loopback too");
        command.add_flag("--insecure", web_.insecure, "Listen beyond loopback without HTTPS or without tokens");
        add(command, "--max-connections", "N", web_.maxConnections, "Each file or call takes one (default 256)")
            ->check(between(1, 1e6));
        add(command, "--idle-seconds", "N", web_.idleSeconds, "End a call that is silent this long (default 300)")
            ->check(between(1, 1e6));
    }

    void addDump() {
        CLI::App& command =
            addViewCommand("dump", "Save a frame's buffers, losslessly", [this] { dump(common_, dump_, console_); });
        add(command, "--out", "DIR", common_.out, "Gets <name>.<format> and frame.json")->required();
        addList(command, "--buffers", dump_.buffers,
                "Addresses from `farframe passes`, with * and ?, or all (default final)");
        add(command, "--format", "exr|png|npy", dump_.format, "PNG holds previews, the others values (default exr)");
        addFrames(command, "Render this many frames, and keep the last (default 1)");
        add(command, "--mip", "N", dump_.mip, "The mip level (default 0)");
        add(command, "--layer", "N", dump_.layer, "One layer, cube face or slice (default all)");
        command.add_flag("--raw", dump_.raw, "The stored bytes in place of decoded values (NPY only)");
        CLI::Option* from =
            add(command, "--from", "frame.json", dump_.from, "Render a dump again; other flags amend it");
        CLI::Option* path = addPath(command);
        command.add_flag("--flow", dump_.flow, "Add `motion` as optical flow, from each stop of --path to the next")
            ->needs(path);
        addSession(command)->excludes(from, path);
    }

    void addRecord() {
        CLI::App& command = addViewCommand("record", "Save the live stream as a video",
                                           [this] { record(common_, stream_, record_, console_); });
        add(command, "--out", "FILE.mp4", common_.out, "Where to write")->required();
        addFrames(command, "How many (default 120, or one for each stop of --path)");
        add(command, "--fps", "N", record_.framesPerSecond, "Frames for each second of video (default 30)")
            ->check(between(1, 240));
        CLI::Option* path = addPath(command);
        add(command, "--watch", "INVITATION", record_.invitation, "Record somebody's session, in place of a view")
            ->excludes(path);
        addStreamOptions(command);
    }

    void addBench() {
        CLI::App& command = addViewCommand("bench", "Measure frame time and latency, end to end and by pass",
                                           [this] { bench(common_, stream_, bench_, console_); });
        addFrames(command, "How many to measure (default 60)");
        add(command, "--warm-up", "N", bench_.warmUpFrames, "Frames to leave out at the start (default 5)");
        add(command, "--seconds", "S", bench_.seconds, "Stop sooner if measuring has taken this long")
            ->check(between(0, 1e6));
        add(command, "--compare", "KEY=A,B,...", bench_.compare,
            "Measure each value of a setting, or of `pipeline` (alone: all)");
        addStreamOptions(command);
        addJson(command);
    }

    void addInspection() {
        CLI::App& page = addViewCommand("report", "Write a frame's breakdown as one HTML page",
                                        [this] { report(common_, console_); });
        add(page, "--out", "FILE.html", common_.out, "Where to write")->required();
        addFrames(page, "Render this many frames, and show the last (default 8)");
        addSession(page);

        CLI::App& pixel = addViewCommand("probe", "Show one pixel's value after each pass, and its surface",
                                         [this] { probe(common_, pixel_, console_); });
        add(pixel, "--pixel", "X,Y", pixel_, "From the top left, counting from 0")->required();
        addFrames(pixel, "Render this many frames, and probe the last (default 1)");
        addSession(pixel);
        addJson(pixel);
    }

    void addDiff() {
        CLI::App& command = *app_.add_subcommand("diff", "Compare two dumps, and name the first pass that differs");
        command.callback([this] { exitCode_ = diff(common_, diff_, console_) ? 0 : kExitDifferent; });
        command.footer("Exits with 0 if the dumps agree, 1 if they differ, and 2 if they cannot be compared.");
        add(command, "A", "DIR", diff_.first, "A dump")->required();
        add(command, "B", "DIR", diff_.second, "Another")->required();
        add(command, "--tolerance", "AMOUNT", diff_.tolerance,
            "How far values may differ; 8-bit colour counts from 0 to 1")
            ->check(between(0, 1e30));
        add(command, "--outliers", "SHARE", diff_.outliers, "The share of a buffer's texels that may differ by more")
            ->check(between(0, 1));
        addList(command, "--buffers", diff_.buffers, "Compare only these; takes * and ?");
        add(command, "--out", "DIR", common_.out, "Gets a picture of each difference");
        addJson(command);
    }

    void addListings() {
        addJson(
            addViewCommand("passes", "List a view's passes and buffers", [this] { listPasses(common_, console_); }));
        CLI::App& settings = addServerCommand("settings", "List what --set can change",
                                              [this] { listSettings(common_, markdown_, console_); });
        addJson(settings);
        settings.add_flag("--markdown", markdown_, "Print a Markdown page")->excludes("--json");
        addJson(addViewCommand("info", "Describe the server, and with --scene a scene",
                               [this] { showInfo(common_, console_); }));
    }

    void addNodes() {
        CLI::App& command =
            addViewCommand("nodes", "List a view's node tree", [this] { listNodes(common_, nodes_, console_); });
        CLI::Option* key = add(command, "--node", "KEY", nodes_.key, "Only this node: a name, a path or an index");
        add(command, "--find", "TEXT", nodes_.search, "Only those whose name holds this")->excludes(key);
        add(command, "--first", "N", nodes_.first, "Pass over this many");
        add(command, "--count", "N", nodes_.count, "List at most this many (default all)");
        addJson(command);
    }

    void addDrake() {
        CLI::App& command = addServerCommand("drake", "Serve the cameras of a Drake simulation, over HTTP",
                                             [this] { serveDrake(common_, drake_, console_); });
        add(command, "--listen", "HOST:PORT", drake_.listen, "Port 0 picks a free one (default 127.0.0.1:8000)");
        add(command, "--max-request-mib", "N", drake_.maxRequestMebibytes, "Refuse larger requests (default 256)")
            ->check(between(1, 4096));
        addFrames(command, "How many frames a colour image gathers (default 1)");
        client::addLookOptions(command, common_.view, "Colour images");
    }

    void addSessions() {
        CLI::App& command = addServerCommand("sessions", "List your live sessions, or share or close one", {});
        addJson(command);
        command.fallthrough()->require_subcommand(0, 1);
        CLI::App* invite = command.add_subcommand("invite", "Print an invitation to watch a session");
        CLI::App* close = command.add_subcommand("close", "End a session");
        for (CLI::App* action : {invite, close}) add(*action, "session", "ID", common_.session, "Its ID")->required();
        command.callback([=, this] {
            if (invite->parsed()) return inviteToSession(common_, console_);
            if (close->parsed()) return closeSession(common_);
            listSessions(common_, console_);
        });
    }

    void addScenes() {
        CLI::App& command = addServerCommand("scenes", "List the server's scenes, or save one as a .glb file", {});
        addJson(command);
        command.fallthrough()->require_subcommand(0, 1);
        command.add_subcommand("list", "List them (the default)");
        CLI::App* save = command.add_subcommand("export", "Save one as a .glb file");
        add(*save, "name", "NAME", sceneName_, "Which; without it, all, into the folder --out");
        add(*save, "--out", "FILE.glb|DIR", common_.out, "Where to write (default NAME.glb, here)");
        command.callback([=, this] {
            if (save->parsed()) return exportScene(common_, sceneName_, console_);
            listScenes(common_, console_);
        });
    }

    Console& console_;
    CLI::App app_{"Renders scenes on a Farframe server, and takes their frames apart.", "farframe"};
    CommonOptions common_;
    DumpOptions dump_;
    StreamOptions stream_;
    RecordOptions record_;
    DiffOptions diff_;
    drake::Options drake_;
    gateway::Options web_;
    NodesOptions nodes_;
    BenchOptions bench_;
    bool markdown_ = false;
    std::optional<std::string> background_;
    std::string pixel_;
    std::string sceneName_;
    int exitCode_ = 0;
};

}  // namespace
}  // namespace farframe::cli

int main(int argc, char** argv) {
    namespace cli = farframe::cli;
    cli::Console console(cli::stopOnSignal());
    try {
        const int exitCode = cli::Program(console).run(argc, argv);
        console.clearProgress();
        return exitCode;
    } catch (const std::exception& problem) {
        console.say(std::string("farframe: ") + problem.what());
        return console.monitor().stop.stop_requested() ? cli::kExitInterrupted : cli::kExitTrouble;
    }
}
