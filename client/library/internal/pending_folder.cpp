#include "client/library/internal/pending_folder.h"

#include <algorithm>
#include <filesystem>

#include "client/library/error.h"
#include "client/library/support/files.h"
#include "client/library/support/text.h"

namespace farframe::client {
namespace {

namespace fs = std::filesystem;

/// Whether each folder on the way to `name` is a real one or absent. A link could lead anywhere.
bool staysInside(const fs::path& folder, const fs::path& name) {
    std::error_code error;
    for (fs::path step = name.parent_path(); !step.empty(); step = step.parent_path()) {
        const fs::file_status status = fs::symlink_status(folder / step, error);
        if (fs::exists(status) && !fs::is_directory(status)) return false;
    }
    return true;
}

void makeFolders(const fs::path& folder, const std::string& shownAs) {
    std::error_code error;
    fs::create_directories(folder, error);
    if (error) failToWrite(shownAs, error.value());
}

void moveInto(const fs::path& from, const fs::path& to) {
    makeFolders(to.parent_path(), to);
    std::error_code error;
    fs::rename(from, to, error);
    if (error) failToWrite(to, error.value());
}

}  // namespace

PendingFolder::PendingFolder(const std::string& folder, std::vector<std::string> replaceable)
    : replaceable_(std::move(replaceable)) {
    if (folder.empty()) fail(grpc::INVALID_ARGUMENT, "The folder's name is empty; name one.");
    std::error_code error;
    fs::path place = fs::weakly_canonical(fs::absolute(folder), error);
    if (error) failToWrite(folder, error.value());
    if (!place.has_filename()) place = place.parent_path();
    existed_ = fs::exists(place, error);
    if (existed_ && !fs::is_directory(place, error))
        fail(grpc::ALREADY_EXISTS, "{} is a file; name a folder.", quote(folder));
    folder_ = place;
    staging_ = (existed_ ? place : place.parent_path()) / (".farframe-" + randomText(6));
    makeFolders(staging_, folder);
}

PendingFolder::~PendingFolder() {
    std::error_code error;
    fs::remove_all(staging_, error);
}

std::string PendingFolder::add(const std::string& name) {
    const fs::path destination = fs::path(folder_) / name;
    std::error_code error;
    const fs::file_status status = fs::symlink_status(destination, error);
    const bool ours = fs::is_regular_file(status) && std::ranges::count(replaceable_, name) > 0;
    if (!staysInside(folder_, name) || (fs::exists(status) && !ours)) {
        fail(grpc::ALREADY_EXISTS, "{} is in the way, and no earlier dump's; move it, or choose another folder.",
             quote(destination.string()));
    }
    names_.push_back(name);
    const fs::path path = fs::path(staging_) / name;
    makeFolders(path.parent_path(), destination);
    return path;
}

void PendingFolder::commit() {
    if (existed_) return replaceEarlierSet();
    moveInto(staging_, folder_);
}

void PendingFolder::replaceEarlierSet() {
    const fs::path folder = folder_;
    std::error_code error;
    if (!names_.empty()) fs::remove(folder / names_.back(), error);
    for (const fs::path name : replaceable_) {
        if (!staysInside(folder, name)) continue;
        // The file, then each folder that it leaves empty.
        for (fs::path step = name; !step.empty() && fs::remove(folder / step, error);) step = step.parent_path();
    }
    for (const std::string& name : names_) moveInto(fs::path(staging_) / name, folder / name);
}

}  // namespace farframe::client
