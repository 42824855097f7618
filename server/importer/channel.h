#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <stdexcept>
#include <vector>

#include "server/base/file.h"

namespace farframe::server::importer {

class ChannelClosed : public std::runtime_error {
public:
    ChannelClosed() : std::runtime_error("the other end has closed") {}
};

/// One end of the socket between the server and an importer.
class Channel {
public:
    /// `whileWaiting` runs before each transfer, and ten times a second while that is held up. It may throw.
    explicit Channel(File socket, std::function<void()> whileWaiting = {})
        : socket_(std::move(socket)), whileWaiting_(std::move(whileWaiting)) {}

    void send(std::span<const std::byte> message, const File& attached = File());
    /// An attached descriptor is dropped unless there is a place for it. Throws DamagedArchive for too long a message.
    std::vector<std::byte> receive(File* attached = nullptr);

    /// Bytes outside any message.
    void write(std::span<const std::byte> bytes, const File& attached = File());
    void read(std::span<std::byte> bytes, File* attached = nullptr);

private:
    size_t transfer(short event, const std::function<ssize_t(int flags)>& attempt);

    File socket_;
    std::function<void()> whileWaiting_;
};

}  // namespace farframe::server::importer
