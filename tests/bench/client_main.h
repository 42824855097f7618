#pragma once

#include <CLI/CLI.hpp>
#include <iostream>

#include "client/library/support/command_line.h"

namespace farframe::client {

/// The `main` of a program that takes a server and a view. `addOptions` adds its own to a CLI::App.
template <typename AddOptions, typename Work>
int runWithView(int argc, char** argv, AddOptions addOptions, Work work) {
    try {
        CLI::App app;
        ConnectionOptions server;
        ViewOptions view;
        addConnectionOptions(app, server);
        addViewOptions(app, view);
        addOptions(app);
        app.parse(argc, argv);
        work(server, view);
        return EXIT_SUCCESS;
    } catch (const std::exception& error) {
        std::cerr << error.what() << '\n';
        return EXIT_FAILURE;
    }
}

}  // namespace farframe::client
