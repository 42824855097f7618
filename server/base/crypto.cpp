#include "server/base/crypto.h"

#include <fmt/format.h>
#include <openssl/evp.h>
#include <openssl/rand.h>

#include <array>
#include <stdexcept>

namespace farframe::server {
namespace {

void checkOpenSsl(int result) {
    if (result != 1) throw std::runtime_error("OpenSSL failed");
}

}  // namespace

Sha256::Sha256() : context_(EVP_MD_CTX_new(), EVP_MD_CTX_free) {
    if (!context_) throw std::bad_alloc();
    checkOpenSsl(EVP_DigestInit_ex(context_.get(), EVP_sha256(), nullptr));
}

void Sha256::add(std::string_view bytes) {
    checkOpenSsl(EVP_DigestUpdate(context_.get(), bytes.data(), bytes.size()));
}

std::string Sha256::finish() {
    std::array<unsigned char, 32> digest{};
    checkOpenSsl(EVP_DigestFinal_ex(context_.get(), digest.data(), nullptr));
    return fmt::format("{:02x}", fmt::join(digest, ""));
}

std::string sha256(std::string_view bytes) {
    Sha256 hash;
    hash.add(bytes);
    return hash.finish();
}

std::string randomName() {
    std::array<unsigned char, 16> bytes{};
    checkOpenSsl(RAND_bytes(bytes.data(), bytes.size()));
    return fmt::format("{:02x}", fmt::join(bytes, ""));
}

}  // namespace farframe::server
