#pragma once

#include "render/graph/graph.h"
#include "render/passes/geometry/hiz/shaders.h"
#include "render/passes/indirect/ao/shaders.h"

// Graphs for tests that need no device. Any shader with one input and one output would do.
namespace farframe::render::test {

inline Meaning toyMeaning() {
    return {"A toy.", {realField("first"), realField("second")}};
}

inline Image toyImage(Graph& graph, std::string_view name, uint mips = 1, uvec2 size = uvec2(8)) {
    return graph.image(name, {Format::rg32f, size, mips}, toyMeaning());
}

inline void computeInto(Graph& graph, std::string_view pass, const Image& from, const Image& to) {
    graph.pass(pass, shaders::hiz).read("finer", from).write("coarser", to).dispatch();
}

inline void drawInto(Graph& graph, std::string_view pass, const Image& from, const Image& to) {
    graph.pass(pass, shaders::ao_blur).read("noisy", from).write("result", to).dispatch();
}

inline void blendInto(Graph& graph, std::string_view pass, const Image& from, const Image& to) {
    graph.pass(pass, shaders::ao_blur).read("noisy", from).modify("result", to, kAdd).dispatch();
}

}  // namespace farframe::render::test
