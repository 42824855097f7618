#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <functional>
#include <ostream>
#include <sstream>

#include "render/base/error.h"
#include "tests/render/scene/import/gltf_builder.h"

namespace glm {

template <length_t N, typename T>
void PrintTo(const vec<N, T>& vector, std::ostream* out) {
    for (length_t i = 0; i < N; ++i) *out << (i == 0 ? "(" : ", ") << +vector[i];
    *out << ")";
}

}  // namespace glm

namespace farframe::test {

using render::ErrorKind, render::Primitive, render::Scene, render::uvec2, render::vec2, render::vec3, render::vec4;

template <typename Vector>
testing::AssertionResult isNear(const Vector& actual, const std::type_identity_t<Vector>& expected,
                                double tolerance = 1e-5) {
    if (glm::distance(actual, expected) <= tolerance) return testing::AssertionSuccess();
    return testing::AssertionFailure() << testing::PrintToString(actual) << " is not "
                                       << testing::PrintToString(expected);
}

inline testing::AssertionResult refuses(const std::function<void()>& action, ErrorKind kind, std::string_view words) {
    try {
        action();
    } catch (const render::Error& error) {
        const bool matches =
            error.kind() == kind && std::string_view(error.what()).find(words) != std::string_view::npos;
        return testing::AssertionResult(matches) << error.what();
    }
    return testing::AssertionFailure() << "it was accepted";
}

inline testing::AssertionResult isBroken(const GltfBuilder& gltf, std::string_view words) {
    return refuses([&] { gltf.import(); }, ErrorKind::invalidArgument, words);
}

inline testing::AssertionResult isBeyondLimit(const GltfBuilder& gltf, std::string_view words) {
    return refuses([&] { gltf.import(); }, ErrorKind::limitExceeded, words);
}

inline testing::AssertionResult warns(const Scene& scene, std::string_view words) {
    const auto mentions = [&](const std::string& warning) { return warning.find(words) != std::string::npos; };
    return testing::AssertionResult(std::ranges::any_of(scene.warnings, mentions))
           << testing::PrintToString(scene.warnings);
}

inline std::optional<File> fileAt(const std::filesystem::path& path) {
    std::ostringstream content;
    if (!(content << std::ifstream(path, std::ios::binary).rdbuf())) return std::nullopt;
    return bytesOf(content.view());
}

inline Primitive firstPrimitive(const GltfBuilder& gltf) {
    return gltf.import().meshes.at(0).primitives.at(0);
}

}  // namespace farframe::test
