#include <CLI/CLI.hpp>

#include "client/library/support/text.h"
#include "client/viewer/app.h"

namespace farframe::viewer {
namespace {

void addViewerOptions(CLI::App& app, Options& options) {
    using client::DumpFormat;
    static const std::map<std::string, DumpFormat> kFormats{
        {"exr", DumpFormat::exr}, {"png", DumpFormat::png}, {"npy", DumpFormat::npy}};

    CLI::App& group = *app.add_option_group("Viewer");
    group.add_option("--buffer", options.buffer, "The buffer to show first (default: final)")->type_name("ADDRESS");
    group.add_option("--watch", options.invitation, "Show another session's picture; its Frame tab invites")
        ->type_name("INVITATION");
    client::addCodecOption(group, options.preferences.codecs);
    group.add_flag("--play", options.play, "Start with the clock running");
    group.add_flag("--hide-panels", options.hidePanels, "Start with only the picture; H shows the panels");
    group.add_option("--ui-scale", options.scale, "Size of text and panels (default: the display's)")
        ->check(CLI::Range(0.5, 4.0).description(""))
        ->type_name("FACTOR");
    group
        .add_option("--out", options.preferences.dumpParent,
                    "Where Ctrl+S makes a folder for each dump (default: here)")
        ->type_name("DIR");
    group
        .add_option_function<std::string>(
            "--format", [&options](const std::string& name) { options.preferences.dumpFormat = kFormats.at(name); },
            "The format of dumps (default: exr)")
        ->check(CLI::IsMember(kFormats).description(""))
        ->type_name("exr|png|npy");
}

}  // namespace
}  // namespace farframe::viewer

int main(int argc, char** argv) {
    try {
        farframe::viewer::Options options;
        CLI::App app("Shows a scene that a Farframe server renders, and takes its frames apart. F1 lists the keys.",
                     "farframe-viewer");
        app.set_version_flag("--version", FARFRAME_VERSION);
        farframe::client::addConnectionOptions(app, options.connection);
        farframe::client::addViewOptions(app, options.view);
        farframe::viewer::addViewerOptions(app, options);
        CLI11_PARSE(app, argc, argv);
        farframe::viewer::run(options);
        return 0;
    } catch (const std::exception& error) {
        std::fprintf(stderr, "farframe-viewer: %s\n", farframe::client::printable(error.what()).c_str());
        return 1;
    }
}
