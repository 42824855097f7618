#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <thread>
#include <vector>

#include "render/gpu/shader.h"

namespace farframe::render {

/// For development: compiles shaders again when their sources change, and puts them to use in every renderer.
class ShaderWatcher {
public:
    /// `root` is the checkout that this program was built from. `changed` is called, on the watcher's thread, whenever
    /// the next frame may look or warn differently.
    ShaderWatcher(std::filesystem::path root, std::function<void()> changed);
    ~ShaderWatcher();

private:
    void watch(const std::stop_token& stop);
    std::vector<const gpu::Shader*> findEdited();

    std::filesystem::path root_;
    std::function<void()> changed_;
    std::map<const gpu::Shader*, size_t> stamps_;
    std::jthread thread_;
};

}  // namespace farframe::render
