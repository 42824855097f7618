#pragma once

#include <cstdio>

#include "server/config.h"

namespace farframe::server {

/// Proves the device and the encoders that `config` picks, on scenes whose pictures can be worked out on paper.
/// Prints a table, and returns whether all passed.
bool runSelfTest(const Config& config, std::FILE* out = stdout);

}  // namespace farframe::server
