#include "render/shader_watcher.h"

#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstring>
#include <fstream>
#include <set>
#include <sstream>

#include "render/base/error.h"
#include "render/base/text.h"
#include "render/gpu/shader_edits.h"

namespace farframe::render {

namespace {

constexpr std::chrono::milliseconds kWatchPeriod{250};

std::string contentOf(const std::filesystem::path& file) {
    std::ostringstream content;
    content << std::ifstream(file, std::ios::binary).rdbuf();
    return content.str();
}

/// Hashes of files together with all that they include.
class SourceStamps {
public:
    explicit SourceStamps(const std::filesystem::path& root) : root_(root) {}

    size_t of(const std::string& path) {
        // Entered before the includes are followed, so that a circle of them ends.
        const auto [entry, isNew] = stamps_.try_emplace(path);
        if (!isNew) return entry->second;
        const std::string text = contentOf(root_ / path);
        size_t stamp = std::hash<std::string>{}(text);
        constexpr std::string_view kInclude = "#include \"";
        for (size_t at = text.find(kInclude); at != std::string::npos; at = text.find(kInclude, at)) {
            at += kInclude.size();
            stamp = stamp * 31 + of(text.substr(at, text.find_first_of("\"\n", at) - at));
        }
        return entry->second = stamp;
    }

private:
    const std::filesystem::path& root_;
    std::map<std::string, size_t> stamps_;
};

struct ShellRun {
    bool succeeded = false;
    std::string output;  // SPIR-V, or else the messages: with -Werror, there is never both
};

ShellRun runInShell(const std::filesystem::path& root, std::string command) {
    std::string shell = "bash", option = "-c";
    command.insert(0, "set -o pipefail; ");
    const std::array<char*, 4> words{shell.data(), option.data(), command.data()};

    const int output = memfd_create("glslc", MFD_CLOEXEC);
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addchdir_np(&actions, root.c_str());
    for (const int stream : {STDOUT_FILENO, STDERR_FILENO}) posix_spawn_file_actions_adddup2(&actions, output, stream);
    pid_t child = 0;
    int status = posix_spawnp(&child, words[0], &actions, nullptr, words.data(), environ);
    posix_spawn_file_actions_destroy(&actions);
    ShellRun run{.output = "bash cannot be started"};
    if (status == 0 && waitpid(child, &status, 0) == child) {
        run = {status == 0, contentOf(fmt::format("/proc/self/fd/{}", output))};
    }
    close(output);
    return run;
}

gpu::ShaderEdit compileAgain(const std::filesystem::path& root, const gpu::Shader& shader) {
    // Optimised as in the build, or it might seem to use what the built one does not.
    const ShellRun run = runInShell(root, fmt::format("glslc {} -I . -o - {} | spirv-opt {} -o - -",
                                                      FARFRAME_GLSLC_FLAGS, shader.path, FARFRAME_OPTIMIZER_FLAGS));
    gpu::ShaderEdit edit{.built = &shader};
    if (run.succeeded) {
        edit.code.resize(run.output.size() / sizeof(uint32_t));
        std::memcpy(edit.code.data(), run.output.data(), edit.code.size() * sizeof(uint32_t));
    } else {
        std::string first = run.output.substr(0, run.output.find('\n'));
        std::ranges::replace_if(first, [](char letter) { return letter < ' ' || letter > '~'; }, '?');
        edit.error = "A shader does not compile, so its last good version stays in use: " + first;
    }
    return edit;
}

}  // namespace

ShaderWatcher::ShaderWatcher(std::filesystem::path root, std::function<void()> changed)
    : root_(std::move(root)), changed_(std::move(changed)) {
    if (std::error_code ignored; !std::filesystem::exists(root_ / gpu::kBuiltShaders.front()->path, ignored)) {
        fail(ErrorKind::notFound, "There are no shaders under {}; name the root of the checkout.",
             quote(root_.string()));
    }
    if (!runInShell(root_, "glslc --version && spirv-opt --version").succeeded)
        fail(ErrorKind::notFound, "Watching shaders needs glslc and spirv-opt; install them.");
    findEdited();
    thread_ = std::jthread([this](const std::stop_token& stop) { watch(stop); });
}

ShaderWatcher::~ShaderWatcher() {
    thread_ = {};
    gpu::shaderEdits().revert();
}

std::vector<const gpu::Shader*> ShaderWatcher::findEdited() {
    SourceStamps stamps(root_);
    std::vector<const gpu::Shader*> edited;
    for (const gpu::Shader* shader : gpu::kBuiltShaders) {
        const size_t stamp = stamps.of(shader->path);
        if (std::exchange(stamps_[shader], stamp) != stamp) edited.push_back(shader);
    }
    return edited;
}

void ShaderWatcher::watch(const std::stop_token& stop) {
    std::set<const gpu::Shader*> waiting;
    while (!stop.stop_requested()) {
        if (waiting.empty()) std::this_thread::sleep_for(kWatchPeriod);
        for (const gpu::Shader* shader : findEdited()) waiting.insert(shader);

        // A shared include reaches most shaders. Those in use go first, and the rest one by one between looks.
        std::vector<const gpu::Shader*> next;
        std::ranges::copy_if(waiting, std::back_inserter(next),
                             [](const gpu::Shader* shader) { return gpu::shaderEdits().isUsed(*shader); });
        if (next.empty() && !waiting.empty()) next.push_back(*waiting.begin());

        std::vector<gpu::ShaderEdit> edits;
        for (const gpu::Shader* shader : next) {
            if (stop.stop_requested()) return;
            edits.push_back(compileAgain(root_, *shader));
            waiting.erase(shader);
        }
        if (gpu::shaderEdits().apply(std::move(edits))) changed_();
    }
}

}  // namespace farframe::render
