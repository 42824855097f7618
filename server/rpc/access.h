#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "server/config.h"
#include "server/rpc/address.h"

namespace farframe::server {

/// Who may call, and how the connection is protected.
class Access {
public:
    struct Tls {
        std::string certificate;
        std::string key;
        std::string clientAuthority;  // empty: clients need no certificate
    };

    /// Reads the files, and refuses to expose an unprotected server at `address`.
    Access(const AccessConfig& config, const Address& address);

    /// The name under which a caller's sessions and uploads are kept, given its `authorization` header. It does not
    /// reveal the token. Nothing if the caller is not let in.
    std::optional<std::string> ownerOf(std::string_view authorization) const;

    const std::optional<Tls>& tls() const { return tls_; }

private:
    std::vector<std::string> tokenHashes_;
    std::optional<Tls> tls_;
};

}  // namespace farframe::server
