#pragma once

#include <memory>
#include <string>

#include "server/session/engine.h"

namespace farframe::server {

/// Serves /metrics and /ready over plain HTTP for as long as it exists.
class StatusPages {
public:
    StatusPages(const Engine& engine, const std::string& address);
    ~StatusPages();

    int port() const;

private:
    class Implementation;
    std::unique_ptr<Implementation> implementation_;
};

}  // namespace farframe::server
