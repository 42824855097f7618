#include "server/rpc/access.h"

#include <openssl/crypto.h>
#include <openssl/ssl.h>

#include <algorithm>
#include <cctype>
#include <fstream>
#include <sstream>
#include <vector>

#include "common/text_encoding.h"
#include "common/token_line.h"
#include "render/base/text.h"
#include "server/base/crypto.h"
#include "server/base/failure.h"

namespace farframe::server {
namespace {

std::string readFlagFile(const std::string& path, const char* flag) {
    std::ifstream file(path);
    std::ostringstream text;
    if (!file) {
        refuse(Code::INVALID_ARGUMENT, "Cannot read {} ({}); check the file given as --{}.", render::quote(path),
               describeErrno(errno), flag);
    }
    text << file.rdbuf();
    return text.str();
}

/// One a line. Errors give the line's number and never its text.
std::vector<std::string> parseTokens(std::string text, const std::string& source) {
    try {
        text = plainText(text);
    } catch (const TextError& error) {
        refuse(Code::INVALID_ARGUMENT, "{} {}", source, error.what());
    }
    std::vector<std::string> tokens;
    std::istringstream lines(text);
    int number = 0;
    for (std::string line; std::getline(lines, line);) {
        ++number;
        const std::string_view token = tokenInLine(line);
        if (token.empty()) continue;
        if (!std::ranges::all_of(token, [](char letter) { return letter > ' ' && letter <= '~'; })) {
            refuse(Code::INVALID_ARGUMENT, "Line {} of {} is not a token; use printable ASCII without spaces.", number,
                   source);
        }
        tokens.emplace_back(token);
    }
    if (tokens.empty()) {
        refuse(Code::INVALID_ARGUMENT, "There is no token in {}; make one with `openssl rand -hex 32`.", source);
    }
    return tokens;
}

/// gRPC would only say that it cannot listen.
void checkTlsFiles(const AccessConfig& config) {
    const std::unique_ptr<SSL_CTX, void (*)(SSL_CTX*)> context(SSL_CTX_new(TLS_server_method()), SSL_CTX_free);
    SSL_CTX_set_default_passwd_cb(context.get(), [](char*, int, int, void*) { return 0; });
    const auto check = [](int result, const std::string& path, const char* flag, const char* expected) {
        if (result == 1) return;
        refuse(Code::INVALID_ARGUMENT, "Cannot use {} for TLS; give --{} {}, as PEM.", render::quote(path), flag,
               expected);
    };
    check(SSL_CTX_use_certificate_chain_file(context.get(), config.tlsCert.c_str()), config.tlsCert, "tls-cert",
          "a certificate chain");
    SSL_CTX_use_PrivateKey_file(context.get(), config.tlsKey.c_str(), SSL_FILETYPE_PEM);
    check(SSL_CTX_check_private_key(context.get()), config.tlsKey, "tls-key", "the certificate's unencrypted key");
    if (config.tlsClientCa.empty()) return;
    check(SSL_CTX_load_verify_file(context.get(), config.tlsClientCa.c_str()), config.tlsClientCa, "tls-client-ca",
          "one or more certificates");
}

std::shared_ptr<const Access::Tls> readTls(const AccessConfig& config) {
    if (config.tlsCert.empty() && config.tlsKey.empty() && config.tlsClientCa.empty()) return nullptr;
    if (config.tlsCert.empty() || config.tlsKey.empty()) {
        refuse(Code::INVALID_ARGUMENT, "TLS needs a certificate and its key; give both --tls-cert and --tls-key.");
    }
    Access::Tls tls{readFlagFile(config.tlsCert, "tls-cert"), readFlagFile(config.tlsKey, "tls-key")};
    if (!config.tlsClientCa.empty()) tls.clientAuthority = readFlagFile(config.tlsClientCa, "tls-client-ca");
    checkTlsFiles(config);
    return std::make_shared<const Access::Tls>(std::move(tls));
}

}  // namespace

Access::Access(AccessConfig config, const Address& address) : config_(std::move(config)) {
    reload();
    if (!config_.insecure && (!tls_ || tokenHashes_.empty()) && !address.isLoopback()) {
        refuse(Code::INVALID_ARGUMENT,
               "Other machines can reach {}, so it needs TLS and a token; give --tls-cert, --tls-key and --token-file, "
               "or --insecure on a network that you trust.",
               address.text());
    }
}

void Access::reload() {
    std::shared_ptr<const Tls> tls = readTls(config_);
    std::set<std::string> hashes;
    const auto addTokens = [&](const std::string& text, const std::string& source) {
        for (const std::string& token : parseTokens(text, source)) hashes.insert(sha256(token));
    };
    if (!config_.tokenFile.empty()) {
        addTokens(readFlagFile(config_.tokenFile, "token-file"), render::quote(config_.tokenFile));
    }
    if (!config_.token.empty()) addTokens(config_.token, "FARFRAME_TOKEN");

    const std::scoped_lock lock(mutex_);
    tls_ = std::move(tls);
    tokenHashes_ = std::move(hashes);
}

std::optional<std::string> Access::ownerOf(std::string_view authorization) const {
    const std::scoped_lock lock(mutex_);
    if (tokenHashes_.empty()) return "anyone";
    constexpr std::string_view kScheme = "bearer ";
    const auto lower = [](unsigned char letter) { return std::tolower(letter); };
    if (!std::ranges::equal(authorization.substr(0, kScheme.size()), kScheme, {}, lower)) return std::nullopt;
    // Hashes all have one length, and every one is compared in full: the time taken tells nothing.
    const std::string hash = sha256(authorization.substr(kScheme.size()));
    bool known = false;
    for (const std::string& candidate : tokenHashes_) {
        known |= CRYPTO_memcmp(hash.data(), candidate.data(), hash.size()) == 0;
    }
    return known ? std::optional(hash.substr(0, 32)) : std::nullopt;
}

size_t Access::tenantCount() const {
    const std::scoped_lock lock(mutex_);
    return std::max<size_t>(tokenHashes_.size(), 1);
}

std::shared_ptr<const Access::Tls> Access::tls() const {
    const std::scoped_lock lock(mutex_);
    return tls_;
}

}  // namespace farframe::server
