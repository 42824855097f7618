// Writes a variation of the city to standard output, as a .glb file.

#include <cstdio>
#include <cstdlib>

#include "render/scene/builtin/builtin.h"

int main(int argc, char** argv) {
    if (argc != 3) {
        std::fputs("Usage: write_city LIGHTS GROWTH > FILE.glb\n", stderr);
        return EXIT_FAILURE;
    }
    const auto file = farframe::render::generateCity({.lights = std::stoi(argv[1]), .growth = std::stoi(argv[2])});
    return std::fwrite(file.data(), 1, file.size(), stdout) == file.size() ? EXIT_SUCCESS : EXIT_FAILURE;
}
