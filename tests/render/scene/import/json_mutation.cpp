#include "tests/render/scene/import/json_mutation.h"

#include <nlohmann/json.hpp>

namespace farframe::test {
namespace {

void collectValues(nlohmann::json& parent, std::vector<nlohmann::json*>& values) {
    if (!parent.is_structured()) return;
    for (nlohmann::json& child : parent) {
        values.push_back(&child);
        collectValues(child, values);
    }
}

}  // namespace

void mutateJson(std::string& text, std::minstd_rand& random) {
    static const nlohmann::json kAwkward =
        nlohmann::json::parse(R"([null, true, "", "x", [], {}, [0], -1, 0, 1, 2, 3, 4,
        0.5, 255, 5120, 5122, 65536, 16777216, 2147483648, 4294967295, 1e12, 1e17, 1e300, 1e-40, "VEC4", "MAT4"])");
    nlohmann::json root = nlohmann::json::parse(text, nullptr, false);
    std::vector<nlohmann::json*> values;
    collectValues(root, values);
    if (values.empty()) return;
    nlohmann::json& value = *values[random() % values.size()];
    const uint kind = random() % 4;
    if (kind == 0 && value.is_number()) {
        value = value.get<double>() + (random() % 2 == 0 ? 1 : -1);
    } else if (kind == 1) {
        value = nlohmann::json(*values[random() % values.size()]);
    } else {
        value = kAwkward[random() % kAwkward.size()];
    }
    text = root.dump();
}

}  // namespace farframe::test
