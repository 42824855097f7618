#include "server/rpc/address.h"

#include <netdb.h>
#include <netinet/in.h>

#include <charconv>
#include <memory>

#include "render/base/text.h"
#include "server/base/failure.h"
#include "server/base/file.h"

namespace farframe::server {
namespace {

using AddressList = std::unique_ptr<addrinfo, void (*)(addrinfo*)>;

AddressList resolve(const Address& address) {
    const std::string& host = address.host;
    const std::string name = host.starts_with('[') && host.ends_with(']') ? host.substr(1, host.size() - 2) : host;
    const addrinfo hints{.ai_flags = AI_NUMERICSERV, .ai_socktype = SOCK_STREAM};
    addrinfo* list = nullptr;
    if (const int error = getaddrinfo(name.c_str(), std::to_string(address.port).c_str(), &hints, &list)) {
        refuse(Code::INVALID_ARGUMENT, "Cannot listen on {} ({}); give --listen an address of this machine.",
               render::quote(address.text()), gai_strerror(error));
    }
    return {list, freeaddrinfo};
}

bool isLoopbackAddress(const sockaddr* address) {
    if (address->sa_family == AF_INET6) {
        return IN6_IS_ADDR_LOOPBACK(&reinterpret_cast<const sockaddr_in6*>(address)->sin6_addr);
    }
    return ntohl(reinterpret_cast<const sockaddr_in*>(address)->sin_addr.s_addr) >> 24 == IN_LOOPBACKNET;
}

/// 0, or the `errno` that binding gave.
int tryToBind(const addrinfo& address) {
    const File probe(socket(address.ai_family, SOCK_STREAM | SOCK_CLOEXEC, 0));
    if (!probe) return errno;
    const int on = 1;
    setsockopt(probe.get(), SOL_SOCKET, SO_REUSEADDR, &on, sizeof on);
    return bind(probe.get(), address.ai_addr, address.ai_addrlen) == 0 ? 0 : errno;
}

}  // namespace

Address Address::parse(const std::string& text) {
    const size_t colon = text.rfind(':');
    const char* end = text.data() + text.size();
    uint16_t port = 0;
    if (colon != std::string::npos && colon > 0) {
        const auto [stop, error] = std::from_chars(text.data() + colon + 1, end, port);
        if (error == std::errc() && stop == end) return {text.substr(0, colon), port};
    }
    refuse(Code::INVALID_ARGUMENT, "{} is not an address to listen on; give HOST:PORT, such as 127.0.0.1:50051.",
           render::quote(text));
}

bool Address::isLoopback() const {
    const AddressList list = resolve(*this);
    for (const addrinfo* entry = list.get(); entry != nullptr; entry = entry->ai_next) {
        if (!isLoopbackAddress(entry->ai_addr)) return false;
    }
    return true;
}

void Address::checkFree() const {
    const AddressList list = resolve(*this);
    bool usable = false;
    int error = 0;
    for (const addrinfo* entry = list.get(); entry != nullptr; entry = entry->ai_next) {
        error = tryToBind(*entry);
        if (error == EADDRINUSE) {
            refuse(Code::UNAVAILABLE,
                   "The address {} is already in use; stop what listens there, or give --listen another.", text());
        }
        usable = usable || error == 0;
    }
    if (!usable) {
        refuse(Code::UNAVAILABLE, "Cannot listen on {} ({}); give --listen another address.", text(),
               describeErrno(error));
    }
}

std::string Address::text() const {
    return fmt::format("{}:{}", host, port);
}

}  // namespace farframe::server
