#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>

#include "server/base/clock.h"

namespace prometheus {
class Exposer;
}

namespace farframe::server {

/// The server's Prometheus metrics. Any thread may report.
class Metrics {
public:
    /// Serves /metrics over HTTP for as long as it exists.
    class Endpoint {
    public:
        Endpoint(const Metrics& metrics, const std::string& address);
        ~Endpoint();

        int port() const;

    private:
        std::unique_ptr<prometheus::Exposer> exposer_;
    };

    Metrics();
    ~Metrics();

    /// Adds a gauge that is read at each scrape. Call it before there is an endpoint.
    void addGauge(const std::string& name, const std::string& help, std::function<double()> read);

    void countFrame(Seconds render, Seconds encode, uint64_t videoBytes, uint64_t losslessBytes);
    void countPass(const std::string& pipeline, const std::string& pass, Seconds time);
    void countRefusal(const std::string& reason);

private:
    struct Implementation;
    std::unique_ptr<Implementation> implementation_;
};

}  // namespace farframe::server
