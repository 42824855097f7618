#include "client/viewer/model/pixel_probe.h"

#include <algorithm>
#include <cmath>
#include <glm/common.hpp>

#include "client/library/support/text.h"
#include "client/viewer/model/values.h"

namespace farframe::viewer {
namespace {

std::string describeSurface(const char* prefix, const v1::ProbeResponse::Surface& surface) {
    std::string text;
    const auto item = [&](const char* kind, const v1::ProbeResponse::Item& found) {
        text += fmt::format("{}{}\t{}\t{}\n", prefix, kind, found.index(), client::printable(found.name()));
    };
    if (surface.has_node()) item("node", surface.node());
    if (surface.has_mesh()) item("mesh", surface.mesh());
    if (surface.has_material()) item("material", surface.material());
    const v1::Vec3& p = surface.position();
    if (surface.has_position()) text += fmt::format("{}position\t{} {} {}\n", prefix, p.x(), p.y(), p.z());
    return text;
}

}  // namespace

void PixelProbe::pick(uint32_t x, uint32_t y, const v1::Size& size) {
    clear();
    pixel_.emplace();
    pixel_->set_x(x);
    pixel_->set_y(y);
    *pixel_->mutable_size() = size;
}

void PixelProbe::move(glm::ivec2 by) {
    if (!pixel_) return;
    const v1::Size size = pixel_->size();
    const glm::ivec2 last = glm::ivec2(size.width(), size.height()) - 1;
    const glm::ivec2 moved = glm::clamp(glm::ivec2(pixel_->x(), pixel_->y()) + by, glm::ivec2(0), last);
    pick(moved.x, moved.y, size);
}

void PixelProbe::clear() {
    ++picks_;
    pixel_.reset();
    result_.reset();
    askedMoment_.reset();
    failure_.clear();
}

void PixelProbe::update(client::Connection& connection, const Session& session, Tasks& tasks) {
    const bool due = !askedMoment_ || (*askedMoment_ != session.moment() && session.atRest());
    if (!pixel_ || asking_ || !due || session.id().empty()) return;

    asking_ = true;
    askedMoment_ = session.moment();
    v1::ProbeRequest request = *pixel_;
    request.set_session_id(session.id());
    const auto answer = [this, pick = picks_](const std::optional<v1::ProbeResponse::Result>& result,
                                              const std::string& failure) {
        asking_ = false;
        if (pick != picks_) return;
        result_ = result;
        failure_ = failure;
    };
    tasks.start(
        "",
        [&connection, request, answer](const client::Monitor& monitor) {
            return [answer, result = connection.probe(request, monitor)] { answer(result, ""); };
        },
        [answer](const std::string& failure) { answer(std::nullopt, failure); });
}

glm::vec2 shareOf(const v1::ProbeRequest& pixel) {
    return (glm::vec2(pixel.x(), pixel.y()) + 0.5F) / glm::vec2(pixel.size().width(), pixel.size().height());
}

std::vector<FieldReading> readFields(const v1::ProbeResponse::Sample& sample, int digits) {
    std::vector<FieldReading> readings;
    const size_t channels = std::max(sample.channels(), 1U);
    const std::span<const double> all(sample.values().data(), sample.values().size());
    for (size_t layer = 0; (layer + 1) * channels <= all.size(); ++layer) {
        std::span<const double> rest = all.subspan(layer * channels, channels);
        for (const v1::Field& field : sample.buffer().meaning().fields()) {
            const auto values = rest.first(std::min<size_t>(field.components(), rest.size()));
            rest = rest.subspan(values.size());
            readings.push_back({
                .label = all.size() > channels ? fmt::format("{} [{}]", field.name(), layer) : field.name(),
                .text = formatField(field, values, sample.type(), digits),
                .unit = field.unit(),
                .finite = std::ranges::all_of(values, [](double value) { return std::isfinite(value); }),
            });
        }
    }
    return readings;
}

std::string describeProbe(const v1::ProbeRequest& pixel, const v1::ProbeResponse::Result& result) {
    std::string text = fmt::format("pixel\t{} {}\nframe\t{}\n", pixel.x(), pixel.y(), result.info().number());
    if (client::seesThrough(result)) text += describeSurface("front_", result.front_surface());
    text += describeSurface("", result.surface());
    for (const v1::ProbeResponse::Sample& sample : result.samples()) {
        for (const FieldReading& reading : readFields(sample)) {
            text += fmt::format("{}\t{}\t{}\n", client::printable(sample.address()), client::printable(reading.label),
                                client::printable(reading.text));
        }
    }
    return text;
}

}  // namespace farframe::viewer
