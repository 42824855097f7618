#include "client/gateway/admission.h"

#include <arpa/inet.h>
#include <openssl/crypto.h>
#include <openssl/sha.h>

#include <algorithm>
#include <array>

#include "client/gateway/methods.h"
#include "client/library/error.h"
#include "client/library/support/text.h"

namespace farframe::gateway {
namespace {

constexpr size_t kLongestToken = 4096;

std::string_view hostOf(std::string_view origin) {
    return origin.substr(origin.find("://") + 3);
}

bool isAddressOrLocalhost(const std::string& host) {
    in6_addr address{};
    if (host.starts_with('[')) return inet_pton(AF_INET6, host.substr(1, host.find(']') - 1).c_str(), &address) == 1;
    const std::string name = host.substr(0, host.find(':'));
    return name == "localhost" || inet_pton(AF_INET, name.c_str(), &address) == 1;
}

std::string sha256(std::string_view text) {
    std::array<uint8_t, SHA256_DIGEST_LENGTH> digest{};
    SHA256(reinterpret_cast<const uint8_t*>(text.data()), text.size(), digest.data());
    return client::hexadecimal(digest);
}

bool sameInConstantTime(std::string_view a, std::string_view b) {
    return a.size() == b.size() && CRYPTO_memcmp(a.data(), b.data(), a.size()) == 0;
}

}  // namespace

bool Admission::knowsHost(std::string_view host) const {
    // Over HTTPS, the browser has held the name against our certificate.
    const std::string name = client::lowerCase(host);
    return https || isAddressOrLocalhost(name) || std::ranges::count(origins, name, hostOf) > 0;
}

bool Admission::allowsOrigin(std::string_view origin, std::string_view host) const {
    return origin == (https ? "https://" : "http://") + client::lowerCase(host) ||
           std::ranges::count(origins, origin) > 0;
}

Credentials Admission::admit(std::string_view method, std::string_view greeting) const {
    const size_t space = greeting.find(' ');
    if (space == 0 || space > 64 || greeting.size() > space + 1 + kLongestToken ||
        !std::ranges::all_of(greeting, [](char letter) { return letter >= ' ' && letter <= '~'; })) {
        client::fail(grpc::UNAUTHENTICATED, "A call starts with a routing key and a token, both in printable ASCII.");
    }
    Credentials shown{std::string(greeting.substr(0, space)), std::string(greeting.substr(space + 1))};
    if (secret.empty()) {
        if (needsToken && shown.token.empty()) client::fail(grpc::UNAUTHENTICATED, "This server needs a token.");
        return shown;
    }
    // An invitation link carries the secret's hash, which is good for nothing else.
    if (!sameInConstantTime(shown.token, secret) &&
        !(method == kWatchMethod && sameInConstantTime(shown.token, sha256(secret)))) {
        client::fail(grpc::UNAUTHENTICATED, "The key is wrong or missing; open the link that `farframe web` printed.");
    }
    return {shown.routingKey, lentToken};
}

std::string parseOrigin(std::string_view text) {
    std::string origin = client::lowerCase(text.substr(0, text.find_last_not_of('/') + 1));
    const bool https = origin.starts_with("https://");
    if ((!https && !origin.starts_with("http://")) || hostOf(origin).find_first_of("/?#*@ ") != std::string::npos) {
        client::fail(grpc::INVALID_ARGUMENT, "--origin takes a site such as https://example.com:8443, not {}.",
                     client::quote(text));
    }
    if (origin.ends_with(https ? ":443" : ":80")) origin.erase(origin.rfind(':'));
    return origin;
}

}  // namespace farframe::gateway
