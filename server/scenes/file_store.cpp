#include "server/scenes/file_store.h"

#include <fcntl.h>
#include <sys/stat.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <vector>

#include "render/base/text.h"
#include "server/base/failure.h"

namespace farframe::server {
namespace {

namespace fs = std::filesystem;

constexpr size_t kHashDigits = 64;
constexpr std::string_view kPartSuffix = ".part";
/// Other servers add files too, so our count is good only for so long.
constexpr Seconds kCountLifetime{10};

bool isHash(std::string_view text) {
    return text.size() == kHashDigits && text.find_first_not_of("0123456789abcdef") == std::string_view::npos;
}

uint64_t sizeOnDisk(uint64_t bytes) {
    constexpr uint64_t kBlock = 4096;
    return std::max((bytes + kBlock - 1) / kBlock, uint64_t{1}) * kBlock;
}

[[noreturn]] void failStore(int error) {
    if (error == ENOSPC || error == EDQUOT || error == EFBIG) {
        throw Failure(Code::RESOURCE_EXHAUSTED,
                      "The disk of the server's scene store is full; free some space, or lower its --max-store-size.",
                      "disk");
    }
    refuse(Code::INTERNAL, "The server cannot use its scene store ({}); check the folder given as --scene-store.",
           describeErrno(error));
}

/// Each hash stands for one byte of the lock file, so one descriptor can hold any number of files. These locks
/// belong to the descriptor, not the process, and so work between our own threads too.
bool lockHash(const File& locks, std::string_view hash, short type, int command) {
    struct flock range{.l_type = type,
                       .l_whence = SEEK_SET,
                       .l_start = std::stoll(std::string(hash.substr(0, 15)), nullptr, 16),
                       .l_len = 1};
    return TEMP_FAILURE_RETRY(fcntl(locks.get(), command, &range)) == 0;
}

/// The kernel's own time stamps are too coarse to order files by.
bool markUsed(const std::string& path) {
    std::array<timespec, 2> times{};
    clock_gettime(CLOCK_REALTIME, times.data());
    times[1] = times[0];
    return utimensat(AT_FDCWD, path.c_str(), times.data(), 0) == 0 ||
           utimensat(AT_FDCWD, path.c_str(), nullptr, 0) == 0;  // all that another user's file allows
}

struct StoredFile {
    fs::file_time_type lastUse;
    std::string path;
    uint64_t bytes;
};

/// Oldest first. Files may vanish as we look.
std::vector<StoredFile> listStoredFiles(const std::string& root) {
    std::vector<StoredFile> files;
    std::error_code error;
    for (const auto& owner : fs::directory_iterator(root, error)) {
        for (const auto& entry : fs::directory_iterator(owner, error)) {
            const uint64_t bytes = entry.file_size(error);
            if (error || !isHash(entry.path().filename().string().substr(0, kHashDigits))) continue;
            files.push_back({entry.last_write_time(error), entry.path(), sizeOnDisk(bytes)});
        }
    }
    std::ranges::sort(files, {}, &StoredFile::lastUse);
    return files;
}

void checkHash(const std::string& hash) {
    if (isHash(hash)) return;
    refuse(Code::INVALID_ARGUMENT, "{} is not a SHA-256; give 64 lower-case hexadecimal digits.", render::quote(hash));
}

}  // namespace

FileStore::Lease::Lease(const FileStore& store) : locks_(store.openLocks()) {}

void FileStore::Lease::add(const std::string& hash) {
    checkHash(hash);
    if (!lockHash(locks_, hash, F_RDLCK, F_OFD_SETLKW)) failStore(errno);
}

FileStore::Draft::Draft(FileStore& store, const std::string& owner, const std::string& hash, std::string_view suffix,
                        uint64_t bytes)
    : path_(store.pathOf(owner, hash, suffix)),
      partPath_(fmt::format("{}.{}{}", path_, randomName(), kPartSuffix)),
      lease_(store) {
    lease_.add(hash);
    file_ = store.allocate(partPath_, bytes);
}

FileStore::Draft::~Draft() {
    unlink(partPath_.c_str());
}

void FileStore::Draft::publish() {
    if (rename(partPath_.c_str(), path_.c_str()) != 0) failStore(errno);
    markUsed(path_);
}

void FileStore::Upload::append(std::string_view bytes) {
    if (bytes.size() > remaining_) {
        refuse(Code::INVALID_ARGUMENT, "The upload is longer than its header said; send the file again.");
    }
    remaining_ -= bytes.size();
    content_.add(bytes);
    write(draft_.file(), bytes);
}

void FileStore::Upload::commit() {
    if (remaining_ != 0) {
        refuse(Code::INVALID_ARGUMENT, "The upload ended {} short; send the file again.", describeBytes(remaining_));
    }
    if (content_.finish() != hash_) {
        refuse(Code::INVALID_ARGUMENT, "The upload does not have the SHA-256 that its header said; send it again.");
    }
    // The content reaches the disk before the name does, so even a power cut leaves no wrong file.
    if (fdatasync(draft_.file().get()) != 0) failStore(errno);
    draft_.publish();
}

FileStore::FileStore(const std::string& folder, uint64_t capacity) : root_(folder + "/v1"), capacity_(capacity) {
    try {
        openLocks();
    } catch (const Failure&) {
        refuse(Code::INVALID_ARGUMENT, "Cannot keep scenes in {}; give --scene-store a folder that can be written to.",
               render::quote(folder));
    }
    sweep(capacity_);
}

bool FileStore::touch(const std::string& owner, const std::string& hash, std::string_view suffix) const {
    return markUsed(pathOf(owner, hash, suffix));
}

File FileStore::open(const std::string& owner, const std::string& hash, std::string_view suffix) const {
    File file(::open(pathOf(owner, hash, suffix).c_str(), O_RDONLY | O_CLOEXEC));
    if (!file) failStore(errno);
    return file;
}

void FileStore::write(const File& file, std::string_view bytes) {
    while (!bytes.empty()) {
        const ssize_t written = TEMP_FAILURE_RETRY(::write(file.get(), bytes.data(), bytes.size()));
        if (written < 0) failStore(errno);
        bytes.remove_prefix(written);
    }
}

uint64_t FileStore::usedBytes() const {
    const std::scoped_lock lock(mutex_);
    return used_;
}

std::string FileStore::pathOf(const std::string& owner, const std::string& hash, std::string_view suffix) const {
    checkHash(hash);
    return fmt::format("{}/{}/{}{}", root_, owner, hash, suffix);
}

File FileStore::openLocks() const {
    std::error_code ignored;  // the folder is a cache, which may be cleared at any time
    fs::create_directories(root_, ignored);
    File locks(::open((root_ + "/locks").c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0600));
    if (!locks) failStore(errno);
    return locks;
}

File FileStore::allocate(const std::string& path, uint64_t bytes) {
    const std::scoped_lock lock(mutex_);
    const uint64_t needed = sizeOnDisk(bytes);
    if (needed <= capacity_ && (used_ + needed > capacity_ || currentTime() - sweptAt_ > kCountLifetime)) {
        sweep(capacity_ - needed);
    }
    if (used_ + needed > capacity_) {
        refuseOverLimit("max-store-size",
                        "The scene store of {} has no room for {} beside the scenes in use; close one",
                        describeBytes(capacity_), describeBytes(bytes));
    }

    mkdir(fs::path(path).parent_path().c_str(), 0700);
    File file(::open(path.c_str(), O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0600));
    if (!file) failStore(errno);
    // Taking all the space now finds a full disk before the transfer, and lets other servers count it.
    if (const int error = bytes == 0 ? 0 : posix_fallocate(file.get(), 0, static_cast<off_t>(bytes))) {
        unlink(path.c_str());
        failStore(error);
    }
    used_ += needed;
    return file;
}

void FileStore::sweep(uint64_t bytesToKeep) {
    std::vector<StoredFile> files = listStoredFiles(root_);
    // A part without a lease is what a killed server left.
    std::erase_if(files,
                  [&](const auto& file) { return file.path.ends_with(kPartSuffix) && removeUnlessLeased(file.path); });

    used_ = 0;
    for (const StoredFile& file : files) used_ += file.bytes;
    for (const StoredFile& file : files) {
        if (used_ > bytesToKeep && removeUnlessLeased(file.path)) used_ -= file.bytes;
    }
    sweptAt_ = currentTime();
}

bool FileStore::removeUnlessLeased(const std::string& path) const {
    const File locks = openLocks();
    return lockHash(locks, fs::path(path).filename().string(), F_WRLCK, F_OFD_SETLK) && unlink(path.c_str()) == 0;
}

}  // namespace farframe::server
