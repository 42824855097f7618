#include "server/base/metrics.h"

#include <prometheus/counter.h>
#include <prometheus/exposer.h>
#include <prometheus/histogram.h>
#include <prometheus/registry.h>

#include "render/base/text.h"
#include "server/base/failure.h"

namespace farframe::server {
namespace {

class LiveGauges : public prometheus::Collectable {
public:
    struct Gauge {
        std::string name;
        std::string help;
        std::function<double()> read;
    };

    void add(Gauge gauge) { gauges_.push_back(std::move(gauge)); }

    std::vector<prometheus::MetricFamily> Collect() const override {
        std::vector<prometheus::MetricFamily> families;
        for (const Gauge& gauge : gauges_) {
            prometheus::ClientMetric metric;
            metric.gauge.value = gauge.read();
            families.push_back({gauge.name, gauge.help, prometheus::MetricType::Gauge, {metric}});
        }
        return families;
    }

private:
    std::vector<Gauge> gauges_;
};

}  // namespace

struct Metrics::Implementation {
    using Counters = prometheus::Family<prometheus::Counter>;

    Counters& counters(const char* name, const char* help) const {
        return prometheus::BuildCounter().Name(name).Help(help).Register(*registry);
    }

    prometheus::Histogram& durations(const char* name, const char* help) const {
        const std::vector buckets{0.001, 0.002, 0.004, 0.008, 0.017, 0.034, 0.067, 0.125, 0.25, 0.5, 1.0, 4.0};
        return prometheus::BuildHistogram().Name(name).Help(help).Register(*registry).Add({}, buckets);
    }

    std::shared_ptr<prometheus::Registry> registry = std::make_shared<prometheus::Registry>();
    std::shared_ptr<LiveGauges> gauges = std::make_shared<LiveGauges>();
    prometheus::Histogram& render = durations("farframe_frame_seconds", "Time to render a live frame.");
    prometheus::Histogram& encode = durations("farframe_encode_seconds", "Time to encode a live frame.");
    Counters& passes = counters("farframe_pass_seconds_total", "Device time of each pass in live frames.");
    Counters& sent = counters("farframe_sent_bytes_total", "Payload of live frames.");
    prometheus::Counter& videoBytes = sent.Add({{"delivery", "video"}});
    prometheus::Counter& losslessBytes = sent.Add({{"delivery", "lossless"}});
    Counters& refusals = counters("farframe_refusals_total", "Calls and inputs refused, by limit or cause.");
};

Metrics::Endpoint::Endpoint(const Metrics& metrics, const std::string& address) {
    try {
        exposer_ = std::make_unique<prometheus::Exposer>(address, 1);
    } catch (const std::exception&) {
        refuse(Code::UNAVAILABLE, "Cannot serve metrics on {}; give --metrics-listen a free port of this machine.",
               render::quote(address));
    }
    exposer_->RegisterCollectable(metrics.implementation_->registry);
    exposer_->RegisterCollectable(metrics.implementation_->gauges);
}

Metrics::Endpoint::~Endpoint() = default;

int Metrics::Endpoint::port() const {
    return exposer_->GetListeningPorts().at(0);
}

Metrics::Metrics() : implementation_(std::make_unique<Implementation>()) {}

Metrics::~Metrics() = default;

void Metrics::addGauge(const std::string& name, const std::string& help, std::function<double()> read) {
    implementation_->gauges->add({name, help, std::move(read)});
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

}  // namespace farframe::server
