#include "render/scene/import/extras.h"

#include <fmt/format.h>

#include <algorithm>

#include "render/base/text.h"

namespace farframe::render::gltf {
namespace {

constexpr std::string_view kExtraPrefix = "farframe_";

bool isListOfNumbers(const Json& value) {
    return value.isArray() && std::ranges::all_of(value.items(), &Json::isNumber);
}

std::optional<std::string> settingAsText(const Json& value) {
    if (value.isText()) return std::string(value.text());
    if (value.isBoolean()) return value.boolean(false) ? "true" : "false";
    if (value.isNumber()) return fmt::to_string(value.number());
    if (!isListOfNumbers(value)) return std::nullopt;
    std::vector<double> numbers;
    for (const Json& item : value.items()) numbers.push_back(item.number());
    return fmt::to_string(fmt::join(numbers, ","));
}

}  // namespace

Extras::Extras(Document& document, const Json& owner) : warnings_(document.warnings) {
    const Json extras = owner["extras"];
    if (!extras.isObject()) return;
    for (const auto& [key, value] : extras.members()) {
        if (key.starts_with(kExtraPrefix)) unread_.emplace(key.substr(kExtraPrefix.size()), value);
    }
}

std::optional<Json> Extras::take(std::string_view key) {
    if (unread_.empty()) return std::nullopt;
    askedFor_.push_back(key);
    const auto found = unread_.find(key);
    if (found == unread_.end()) return std::nullopt;
    return std::move(unread_.extract(found).mapped());
}

std::nullopt_t Extras::ignore(const Json& value, std::string_view expected) {
    warnings_.add("{} is ignored; it must be {}.", value.path(), expected);
    return std::nullopt;
}

std::optional<float> Extras::number(std::string_view key, float least, float most) {
    const std::optional<Json> value = take(key);
    if (!value) return std::nullopt;
    if (value->isNumber() && value->number() >= least && value->number() <= most) return value->number();
    return ignore(*value, fmt::format("a number from {} to {}", least, most));
}

std::optional<bool> Extras::flag(std::string_view key) {
    const std::optional<Json> value = take(key);
    if (!value) return std::nullopt;
    if (value->isBoolean()) return value->boolean(false);
    if (value->isNumber() && (value->number() == 0 || value->number() == 1)) return value->number() == 1;
    return ignore(*value, "true, false, 1 or 0");
}

std::optional<vec3> Extras::color(std::string_view key) {
    const std::optional<Json> value = take(key);
    if (!value) return std::nullopt;
    // Blender's colour properties have a fourth number, alpha.
    if (!isListOfNumbers(*value) || (value->size() != 3 && value->size() != 4))
        return ignore(*value, "three numbers: red, green and blue");
    const auto channel = [&](size_t i) { return value->at(i).factor(0, 0, kLargestNumber); };
    return vec3(channel(0), channel(1), channel(2));
}

std::optional<size_t> Extras::positionAmong(std::string_view key, std::initializer_list<std::string_view> names) {
    const std::optional<Json> value = take(key);
    if (!value) return std::nullopt;
    const auto* found = value->isText() ? std::ranges::find(names, value->text()) : names.end();
    if (found != names.end()) return found - names.begin();
    return ignore(*value, fmt::format("one of {}", fmt::join(names, ", ")));
}

std::map<std::string, std::string> Extras::settings() {
    constexpr std::string_view kSet = "set.";
    std::map<std::string, std::string> settings;
    for (const auto& [key, value] : unread_) {
        if (!key.starts_with(kSet)) continue;
        if (const std::optional<std::string> text = settingAsText(value)) {
            settings[key.substr(kSet.size())] = *text;
        } else {
            ignore(value, "a string, a number, true, false or a list of numbers");
        }
    }
    std::erase_if(unread_, [&](const auto& entry) { return entry.first.starts_with(kSet); });
    return settings;
}

void Extras::warnAboutRest() {
    const std::vector<std::string> known(askedFor_.begin(), askedFor_.end());
    for (const auto& [key, value] : unread_) {
        if (known.empty()) {
            warnings_.add("{} means nothing there; move it to where docs/scenes.md lists it.", value.path());
        } else {
            warnings_.add("{} means nothing there; did you mean {}{}?", value.path(), kExtraPrefix,
                          nearest(key, known));
        }
    }
}

}  // namespace farframe::render::gltf
