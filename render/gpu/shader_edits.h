#pragma once

#include <list>
#include <map>
#include <mutex>
#include <set>
#include <string>
#include <vector>

#include "render/gpu/shader.h"

namespace farframe::render::gpu {

/// What became of a built shader's source when it was compiled again.
struct ShaderEdit {
    const Shader* built = nullptr;
    std::vector<uint32_t> code;
    std::string error;  // in place of `code`
};

/// Shaders that stand in for built ones while a developer works on them. Any thread may use it.
class ShaderEdits {
public:
    /// Takes them all at once, since stages have to agree. One that has an error, or that passes could not bind as they
    /// do the built one, leaves the last good code in use. Gives whether frames may now differ.
    bool apply(std::vector<ShaderEdit> edits);
    /// Goes back to the built shaders.
    void revert();

    /// The newest good code for a program's stages, which count as used from now on.
    std::pair<const Shader*, const Shader*> use(const Shader& first, const Shader* second);
    bool isUsed(const Shader& built) const;

    /// Changes with the code of any used shader.
    uint64_t revision() const;
    std::set<std::string> errors() const;

private:
    struct Edited {
        std::vector<uint32_t> code;
        Shader shader;
    };

    mutable std::mutex mutex_;
    std::list<Edited> history_;  // never shortened, since programs are known by their shaders' addresses
    std::map<const Shader*, const Shader*> newest_;
    std::map<const Shader*, std::string> errors_;
    std::set<const Shader*> used_;
    uint64_t revision_ = 0;
};

ShaderEdits& shaderEdits();

}  // namespace farframe::render::gpu
