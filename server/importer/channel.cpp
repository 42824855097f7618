#include "server/importer/channel.h"

#include <poll.h>
#include <sys/socket.h>

#include "render/base/archive.h"

namespace farframe::server::importer {
namespace {

/// A job holds a file's name, which only gRPC's limit on messages bounds.
constexpr uint64_t kLongestMessage = 8 << 20;

/// What sendmsg and recvmsg take, with room for one descriptor.
struct Packet {
    Packet(std::span<const std::byte> bytes, bool withDescriptor)
        : data{const_cast<std::byte*>(bytes.data()), bytes.size()}, header{.msg_iov = &data, .msg_iovlen = 1} {
        if (!withDescriptor) return;
        header.msg_control = control.data();
        header.msg_controllen = control.size();
    }

    iovec data;
    alignas(cmsghdr) std::array<char, CMSG_SPACE(sizeof(int))> control{};
    msghdr header;
};

}  // namespace

void Channel::send(std::span<const std::byte> message, const File& attached) {
    write(render::toArchive(uint64_t{message.size()}), attached);
    write(message);
}

std::vector<std::byte> Channel::receive(File* attached) {
    uint64_t size = 0;
    read(std::as_writable_bytes(std::span(&size, 1)), attached);
    if (size > kLongestMessage) throw render::DamagedArchive("a message is too long");
    std::vector<std::byte> message(size);
    read(message);
    return message;
}

void Channel::write(std::span<const std::byte> bytes, const File& attached) {
    for (int descriptor = attached.get(); !bytes.empty(); descriptor = -1) {
        Packet packet(bytes, descriptor >= 0);
        if (cmsghdr* rights = CMSG_FIRSTHDR(&packet.header)) {
            *rights = {.cmsg_len = CMSG_LEN(sizeof descriptor), .cmsg_level = SOL_SOCKET, .cmsg_type = SCM_RIGHTS};
            std::memcpy(CMSG_DATA(rights), &descriptor, sizeof descriptor);
        }
        const auto attempt = [&](int flags) { return sendmsg(socket_.get(), &packet.header, flags | MSG_NOSIGNAL); };
        bytes = bytes.subspan(transfer(POLLOUT, attempt));
    }
}

void Channel::read(std::span<std::byte> bytes, File* attached) {
    while (!bytes.empty()) {
        Packet packet(bytes, attached != nullptr);
        const auto attempt = [&](int flags) { return recvmsg(socket_.get(), &packet.header, flags); };
        bytes = bytes.subspan(transfer(POLLIN, attempt));
        if (const cmsghdr* rights = CMSG_FIRSTHDR(&packet.header); rights != nullptr && attached != nullptr) {
            int descriptor = -1;
            std::memcpy(&descriptor, CMSG_DATA(rights), sizeof descriptor);
            *attached = File(descriptor);
        }
    }
}

size_t Channel::transfer(short event, const std::function<ssize_t(int flags)>& attempt) {
    while (true) {
        if (whileWaiting_) whileWaiting_();
        const ssize_t count = TEMP_FAILURE_RETRY(attempt(whileWaiting_ ? MSG_DONTWAIT : 0));
        if (count > 0) return count;
        if (count == 0 || errno != EAGAIN) throw ChannelClosed();
        pollfd waited{socket_.get(), event};
        poll(&waited, 1, 100);
    }
}

}  // namespace farframe::server::importer
