#include "render/scene/import/json.h"

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "render/base/text.h"
#include "render/scene/import/limits.h"
#include "render/scene/import/slips.h"
#include "render/scene/import/text.h"

namespace farframe::render::gltf {
namespace {

/// A parsed value takes many times the room of its text, so the values are counted first.
void checkJsonLimits(std::string_view text) {
    uint64_t values = 0, depth = 0;
    bool inString = false;
    for (size_t i = 0; i < text.size(); ++i) {
        const char letter = text[i];
        if (letter == '"') {
            inString = !inString;
        } else if (inString) {
            if (letter == '\\') ++i;
        } else if (letter == '[' || letter == '{') {
            kJsonDepth.check(++depth);
            ++values;
        } else if (letter == ']' || letter == '}') {
            if (depth > 0) --depth;
        } else if (letter == ',') {
            ++values;
        }
    }
    kJsonValues.check(values);
}

[[noreturn]] void failToParse(std::string_view name, std::string_view text, const nlohmann::json::parse_error& error) {
    if (error.byte > text.size())
        fail(ErrorKind::invalidArgument, "The JSON of {} stops short; copy or export the file again.", quote(name));
    const size_t position = error.byte - 1;
    const auto line = 1 + std::count(text.begin(), text.begin() + position, '\n');
    if (std::string_view(error.what()).find("UTF-8") != std::string_view::npos)
        fail(ErrorKind::invalidArgument, "Line {} of the scene's JSON is not UTF-8; save {} as UTF-8.", line,
             quote(name));
    constexpr size_t kContext = 16;
    std::string context(text.substr(position - std::min(position, kContext), 2 * kContext));
    std::erase_if(context, [](char letter) { return letter == '\n' || letter == '\r' || letter == '\t'; });
    fail(ErrorKind::invalidArgument, "The JSON of {} is malformed on line {}, near {}; mend it or export it again.",
         quote(name), line, quote(context));
}

}  // namespace

JsonTree::JsonTree(std::string_view name, std::string_view text, Warnings& warnings) {
    checkJsonLimits(text);
    root_ = std::make_unique<nlohmann::json>(nlohmann::json::parse(text, nullptr, false));
    if (root_->is_discarded()) {
        std::string mended(text);
        mendJsonText(mended, warnings);
        try {
            *root_ = nlohmann::json::parse(mended);
        } catch (const nlohmann::json::parse_error& error) {
            failToParse(name, mended, error);
        } catch (const nlohmann::json::out_of_range&) {
            fail(ErrorKind::invalidArgument, "The JSON of {} has a number too large to read; export it again.",
                 quote(name));
        }
    }
    mendSlips(*root_, warnings);
}

JsonTree::~JsonTree() = default;

Json::Json(const nlohmann::json* value, std::string path)
    : value_(value != nullptr && !value->is_null() ? value : nullptr), path_(std::move(path)) {}

Json Json::operator[](std::string_view key) const {
    std::string path = path_.empty() ? std::string() : path_ + '.';
    path += keyInPath(key);
    if (!*this) return {nullptr, std::move(path)};
    expect(isObject(), "an object");
    const auto member = value_->find(key);
    return {member == value_->end() ? nullptr : &*member, std::move(path)};
}

std::vector<std::pair<std::string, Json>> Json::members() const {
    std::vector<std::pair<std::string, Json>> result;
    if (!*this) return result;
    expect(isObject(), "an object");
    for (auto member = value_->begin(); member != value_->end(); ++member)
        result.emplace_back(member.key(), (*this)[member.key()]);
    return result;
}

size_t Json::size() const {
    if (!*this) return 0;
    expect(isArray(), "an array");
    return value_->size();
}

Json Json::at(size_t position) const {
    return {position < size() ? &(*value_)[position] : nullptr, fmt::format("{}[{}]", path_, position)};
}

std::vector<Json> Json::items() const {
    std::vector<Json> result;
    result.reserve(size());
    for (size_t i = 0; i < size(); ++i) result.push_back(at(i));
    return result;
}

bool Json::isObject() const {
    return *this && value_->is_object();
}

bool Json::isArray() const {
    return *this && value_->is_array();
}

bool Json::isText() const {
    return *this && value_->is_string();
}

bool Json::isNumber() const {
    return *this && value_->is_number();
}

bool Json::isBoolean() const {
    return *this && value_->is_boolean();
}

std::string_view Json::text() const {
    expect(isText(), "a string");
    return value_->get_ref<const std::string&>();
}

bool Json::boolean(bool fallback) const {
    if (!*this) return fallback;
    expect(isBoolean(), "true or false");
    return value_->get<bool>();
}

double Json::number() const {
    expect(isNumber(), "a number");
    return value_->get<double>();
}

float Json::factor(float fallback, float least, float most) const {
    return *this ? static_cast<float>(std::clamp<double>(number(), least, most)) : fallback;
}

uint Json::whole() const {
    const double value = number();
    expect(value >= 0 && value <= UINT32_MAX && value == std::floor(value), "a whole number from 0 to 4294967295");
    return static_cast<uint>(value);
}

uint Json::indexInto(const Json& array) const {
    const uint index = whole();
    if (index >= array.size()) reject("refers to {}[{}], which does not exist", array.path(), index);
    return index;
}

std::optional<uint> Json::optionalIndexInto(const Json& array) const {
    return *this ? std::optional(indexInto(array)) : std::nullopt;
}

void Json::readNumbers(std::span<double> out) const {
    if (!*this) return;
    if (size() != out.size()) reject("must have {} numbers", out.size());
    for (size_t i = 0; i < out.size(); ++i) {
        const nlohmann::json& item = (*value_)[i];
        if (!item.is_number() || std::abs(item.get<double>()) > kLargestNumber)
            at(i).reject("must be a number within ±{}", kLargestNumber);
        out[i] = item.get<double>();
    }
}

void Json::expect(bool matches, std::string_view kind) const {
    if (!*this) reject("is missing");
    if (!matches) reject("must be {}", kind);
}

void Json::failBroken(const std::string& problem) const {
    fail(ErrorKind::invalidArgument,
         "The scene is broken: {} {}; export it again, or check it with the glTF Validator.", path_, problem);
}

std::string validUtf8(const std::string& text) {
    const std::string escaped = nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
    return nlohmann::json::parse(escaped).get<std::string>();
}

}  // namespace farframe::render::gltf
