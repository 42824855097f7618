#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace farframe::gateway {

/// What a call's first message holds, and what goes to the server in its metadata.
struct Credentials {
    std::string routingKey;
    std::string token;
};

/// Decides who may use the gateway, and as whom.
struct Admission {
    bool https = false;
    std::vector<std::string> origins;
    /// If set, visitors show this and act with `lentToken`. Otherwise each brings a token for the server.
    std::string secret;
    std::string lentToken;
    bool needsToken = true;

    /// False for a name that another site could have pointed at this machine.
    bool knowsHost(std::string_view host) const;
    bool allowsOrigin(std::string_view origin, std::string_view host) const;
    /// Takes "ROUTING-KEY TOKEN". Throws client::Error.
    Credentials admit(std::string_view method, std::string_view greeting) const;
};

/// As a browser spells it in `Origin`. Throws unless it is http(s)://HOST[:PORT].
std::string parseOrigin(std::string_view text);

}  // namespace farframe::gateway
