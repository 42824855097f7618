#include "render/graph/meaning.h"

#include <fmt/core.h>

namespace farframe::render {

Field radianceField(std::string name) {
    return {.name = std::move(name), .components = 3, .unit = "linear radiance", .look = Look::radiance};
}

Field colorField(std::string name) {
    return {.name = std::move(name), .components = 3, .unit = "linear", .look = Look::color, .range = ValueRange{}};
}

Field fractionField(std::string name, uint components) {
    return {.name = std::move(name), .components = components, .range = ValueRange{}};
}

Field realField(std::string name, uint components, std::string unit) {
    return {.name = std::move(name), .components = components, .unit = std::move(unit)};
}

Field countField(std::string name, uint components) {
    return {.name = std::move(name), .components = components, .encoding = Encoding::integer, .look = Look::heat};
}

Field identifierField(std::string name) {
    return {.name = std::move(name), .encoding = Encoding::integer, .look = Look::identifier};
}

Field deviceDepthField() {
    return realField("depth", 1, "reversed clip depth");
}

std::string describeEncoding(const Field& field) {
    const std::string scaled = field.scale == 1 ? "stored" : fmt::format("stored * {}", field.scale);
    switch (field.encoding) {
        case Encoding::plain:
            return field.bias == 0 ? scaled : fmt::format("{} + {}", scaled, field.bias);
        case Encoding::octahedral:
            return fmt::format("octahedral unit vector at ({}) * 2 - 1", scaled);
        case Encoding::integer:
            return field.scale == 1 ? "unsigned integer" : fmt::format("round({})", scaled);
        case Encoding::displayed:
            return "8-bit sRGB";
        case Encoding::rgb9e5:
            return "RGB9E5";
    }
    return {};
}

}  // namespace farframe::render
