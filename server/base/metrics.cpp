#include "server/base/metrics.h"

#include <prometheus/counter.h>
#include <prometheus/histogram.h>
#include <prometheus/registry.h>
#include <prometheus/text_serializer.h>

namespace farframe::server {

struct Metrics::Implementation {
    struct Gauge {
        std::string name;
        std::string help;
        std::function<double()> read;
    };
    using Counters = prometheus::Family<prometheus::Counter>;

    Counters& counters(const char* name, const char* help) const {
        return prometheus::BuildCounter().Name(name).Help(help).Register(*registry);
    }

    prometheus::Histogram& durations(const char* name, const char* help) const {
        const std::vector buckets{0.001, 0.002, 0.004, 0.008, 0.017, 0.034, 0.067, 0.125, 0.25, 0.5, 1.0, 4.0};
        return prometheus::BuildHistogram().Name(name).Help(help).Register(*registry).Add({}, buckets);
    }

    std::shared_ptr<prometheus::Registry> registry = std::make_shared<prometheus::Registry>();
    std::vector<Gauge> gauges;
    prometheus::Histogram& render = durations("farframe_frame_seconds", "Time to render a live frame.");
    prometheus::Histogram& encode = durations("farframe_encode_seconds", "Time to encode a live frame.");
    Counters& passes = counters("farframe_pass_seconds_total", "Device time of each pass in live frames.");
    Counters& sent = counters("farframe_sent_bytes_total", "Payload of live frames.");
    prometheus::Counter& videoBytes = sent.Add({{"delivery", "video"}});
    prometheus::Counter& losslessBytes = sent.Add({{"delivery", "lossless"}});
    Counters& refusals = counters("farframe_refusals_total", "Calls and inputs refused, by limit or cause.");
};

Metrics::Metrics() : implementation_(std::make_unique<Implementation>()) {}

Metrics::~Metrics() = default;

void Metrics::addGauge(const std::string& name, const std::string& help, std::function<double()> read) {
    implementation_->gauges.push_back({name, help, std::move(read)});
}

void Metrics::countFrame(Seconds render, Seconds encode, uint64_t videoBytes, uint64_t losslessBytes) {
    implementation_->render.Observe(render.count());
    implementation_->encode.Observe(encode.count());
    implementation_->videoBytes.Increment(static_cast<double>(videoBytes));
    implementation_->losslessBytes.Increment(static_cast<double>(losslessBytes));
}

void Metrics::countPass(const std::string& pipeline, const std::string& pass, Seconds time) {
    implementation_->passes.Add({{"pipeline", pipeline}, {"pass", pass}}).Increment(time.count());
}

void Metrics::countRefusal(const std::string& reason) {
    implementation_->refusals.Add({{"reason", reason}}).Increment();
}

std::string Metrics::text() const {
    std::vector<prometheus::MetricFamily> families = implementation_->registry->Collect();
    for (const Implementation::Gauge& gauge : implementation_->gauges) {
        const prometheus::ClientMetric metric{.gauge = {gauge.read()}};
        families.push_back({gauge.name, gauge.help, prometheus::MetricType::Gauge, {metric}});
    }
    return prometheus::TextSerializer().Serialize(families);
}

}  // namespace farframe::server
