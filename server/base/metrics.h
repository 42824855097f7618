#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>

#include "server/base/clock.h"

namespace farframe::server {

/// The server's Prometheus metrics. Any thread may report.
class Metrics {
public:
    Metrics();
    ~Metrics();

    /// Adds a gauge that is read at each scrape. Call it before the first.
    void addGauge(const std::string& name, const std::string& help, std::function<double()> read);

    void countFrame(Seconds render, Seconds encode, uint64_t videoBytes, uint64_t losslessBytes);
    void countPass(const std::string& pipeline, const std::string& pass, Seconds time);
    void countRefusal(const std::string& reason);

    /// All of them, in Prometheus's text format.
    std::string text() const;

private:
    struct Implementation;
    std::unique_ptr<Implementation> implementation_;
};

}  // namespace farframe::server
