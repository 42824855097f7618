#pragma once

#include "render/scene/builtin/kit/solids.h"

/// Things for altars, tables and shelves. Each stands on the origin.
namespace farframe::render::builtin::hall {

inline Shape goblet() {
    return lathe(
        {{0.055, 0}, {0.012, 0.025}, {0.02, 0.07}, {0.01, 0.1}, {0.05, 0.14}, {0.06, 0.21}, {0.052, 0.21}, {0, 0.13}},
        10);
}

inline Shape flask() {
    return lathe({{0, 0},
                  {0.06, 0},
                  {0.1, 0.05},
                  {0.105, 0.11},
                  {0.07, 0.18},
                  {0.024, 0.23},
                  {0.02, 0.32},
                  {0.034, 0.35},
                  {0, 0.35}},
                 12);
}

/// Lying open, with its spine along Z.
inline Shape openPages() {
    const Outline leaves{{0, 0}, {0.2, 0}, {0.19, 0.025}, {0.06, 0.045}, {0, 0.02}, {0, 0}};
    return prism(leaves, 0.28).moved(kZ * -0.14F).paired().tinted(rgb(0xE4D6B0));
}

}  // namespace farframe::render::builtin::hall
