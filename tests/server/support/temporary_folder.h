#pragma once

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <string>

namespace farframe::server::test {

inline std::string contentOf(const std::string& path) {
    std::ifstream file(path);
    return {std::istreambuf_iterator<char>(file), {}};
}

class TemporaryFolder {
public:
    TemporaryFolder() : path_(std::filesystem::temp_directory_path() / "farframe test XXXXXX") {
        if (mkdtemp(path_.data()) == nullptr) throw std::runtime_error("cannot make " + path_);
    }
    TemporaryFolder(const TemporaryFolder&) = delete;
    ~TemporaryFolder() {
        std::error_code ignored;
        std::filesystem::remove_all(path_, ignored);
    }

    const std::string& path() const { return path_; }

    /// Returns the file's path.
    std::string write(const std::string& name, const std::string& content) const {
        std::ofstream(path_ + "/" + name) << content;
        return path_ + "/" + name;
    }

    /// How many uploads that are not yet whole there are in it, at any depth.
    size_t countParts() const {
        size_t count = 0;
        for (const auto& entry : std::filesystem::recursive_directory_iterator(path_)) {
            count += entry.path().extension() == ".part" ? 1 : 0;
        }
        return count;
    }

private:
    std::string path_;
};

}  // namespace farframe::server::test
