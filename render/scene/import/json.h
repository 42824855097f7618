#pragma once

#include <fmt/core.h>

#include <array>
#include <memory>
#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "render/base/math.h"
#include "render/scene/import/warnings.h"

namespace farframe::render::gltf {

/// A value in a glTF file's JSON, or the absence of one. It knows its path, so that asking it for what it
/// is not throws an Error that says where. A null counts as absent.
class Json {
public:
    explicit operator bool() const { return value_ != nullptr; }
    const std::string& path() const { return path_; }

    Json operator[](std::string_view key) const;
    Json extension(std::string_view name) const { return (*this)["extensions"][name]; }
    std::vector<std::pair<std::string, Json>> members() const;

    /// An absent array is empty.
    size_t size() const;
    Json at(size_t position) const;
    std::vector<Json> items() const;

    bool isObject() const;
    bool isArray() const;
    bool isText() const;
    bool isNumber() const;
    bool isBoolean() const;

    std::string_view text() const;
    std::string text(std::string_view fallback) const { return std::string(*this ? text() : fallback); }
    bool boolean(bool fallback) const;
    double number() const;
    double number(double fallback) const { return *this ? number() : fallback; }
    /// Clamped, as exporters overshoot the ranges that the specification gives.
    float factor(float fallback, float least = 0, float most = 1) const;
    uint whole() const;
    uint whole(uint fallback) const { return *this ? whole() : fallback; }

    /// This value as a position in `array`.
    uint indexInto(const Json& array) const;
    std::optional<uint> optionalIndexInto(const Json& array) const;
    /// The item of `array` that this value refers to.
    Json itemOf(const Json& array) const { return array.at(indexInto(array)); }

    /// Leaves `out` as it is if absent.
    void readNumbers(std::span<double> out) const;
    template <int N, typename T>
    glm::vec<N, T> vector(glm::vec<N, T> fallback) const {
        glm::vec<N, double> result(fallback);
        readNumbers({&result.x, N});
        return result;
    }

    /// Throws, with `problem` as the predicate of a sentence about this value.
    template <typename... Args>
    [[noreturn]] void reject(fmt::format_string<Args...> problem, Args&&... args) const {
        failBroken(fmt::format(problem, std::forward<Args>(args)...));
    }

private:
    friend class JsonTree;
    Json(const nlohmann::json* value, std::string path);

    void expect(bool matches, std::string_view kind) const;
    [[noreturn]] void failBroken(const std::string& problem) const;

    const nlohmann::json* value_;
    std::string path_;
};

/// Owns what Json values point into.
class JsonTree {
public:
    /// Mends the slips of old exporters.
    JsonTree(std::string_view name, std::string_view text, Warnings& warnings);
    ~JsonTree();

    Json root() const { return {root_.get(), ""}; }

private:
    std::unique_ptr<nlohmann::json> root_;
};

/// `text` with U+FFFD in place of each byte that is not UTF-8.
std::string validUtf8(const std::string& text);

}  // namespace farframe::render::gltf
