#include "render/gpu/shader_edits.h"

#include <fmt/core.h>

#include <algorithm>

#include "render/gpu/program.h"

namespace farframe::render::gpu {

namespace {

/// What keeps the C++ that was built for one from binding the other; empty if nothing does.
std::string misfit(const Program& built, const Program& edited) {
    for (auto [name, binding] : edited.bindings) {
        const auto known = built.bindings.find(name);
        if (binding.stages == 0) continue;
        if (known != built.bindings.end()) binding.number = known->second.number;
        if (known == built.bindings.end() || binding != known->second) return fmt::format("use of '{}'", name);
    }
    for (const auto& [name, binding] : built.bindings) {
        if (!edited.bindings.contains(name)) return fmt::format("declaration of '{}'", name);
    }
    if (!std::ranges::includes(edited.constants, built.constants)) return "specialisation constants";
    if (!std::ranges::includes(built.vertexInputs, edited.vertexInputs)) return "vertex inputs";
    if (edited.outputs != built.outputs) return "outputs";
    if (edited.pushBytes != built.pushBytes) return "push constants";
    return edited.usesMaterial && !built.usesMaterial ? "use of materials" : "";
}

}  // namespace

bool ShaderEdits::apply(std::vector<ShaderEdit> edits) {
    for (ShaderEdit& edit : edits) {
        if (!edit.error.empty()) continue;
        const Shader& built = *edit.built;
        const std::string change = misfit(reflect(built), reflect({built.name, built.path, built.stage, edit.code}));
        if (change.empty()) continue;
        edit.error =
            fmt::format("The shader {} has changed its {}; build and start the server again.", built.path, change);
    }

    const std::scoped_lock lock(mutex_);
    bool matters = false;
    for (ShaderEdit& edit : edits) {
        if (!edit.error.empty()) {
            errors_[edit.built] = edit.error;
            matters = true;
            continue;
        }
        Edited& edited = history_.emplace_back(Edited{std::move(edit.code), *edit.built});
        edited.shader.code = edited.code;
        newest_[edit.built] = &edited.shader;
        const bool used = used_.contains(edit.built);
        if (used) ++revision_;
        matters |= errors_.erase(edit.built) != 0 || used;
    }
    return matters;
}

void ShaderEdits::revert() {
    const std::scoped_lock lock(mutex_);
    newest_.clear();
    errors_.clear();
    ++revision_;
}

std::pair<const Shader*, const Shader*> ShaderEdits::use(const Shader& first, const Shader* second) {
    const auto newest = [this](const Shader* built) {
        used_.insert(built);
        const auto edited = newest_.find(built);
        return edited == newest_.end() ? built : edited->second;
    };
    const std::scoped_lock lock(mutex_);
    return {newest(&first), newest(second)};
}

bool ShaderEdits::isUsed(const Shader& built) const {
    const std::scoped_lock lock(mutex_);
    return used_.contains(&built);
}

uint64_t ShaderEdits::revision() const {
    const std::scoped_lock lock(mutex_);
    return revision_;
}

std::set<std::string> ShaderEdits::errors() const {
    const std::scoped_lock lock(mutex_);
    std::set<std::string> sentences;
    for (const auto& [shader, error] : errors_) sentences.insert(error);
    return sentences;
}

ShaderEdits& shaderEdits() {
    static ShaderEdits edits;
    return edits;
}

}  // namespace farframe::render::gpu
