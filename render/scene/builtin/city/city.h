#pragma once

#include "render/scene/builtin/builtin.h"

namespace farframe::render::builtin {

std::vector<std::byte> buildCity(const CityOptions& options);

}  // namespace farframe::render::builtin
