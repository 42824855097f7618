#include "client/viewer/ui/actions.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "client/viewer/model/addresses.h"
#include "client/viewer/model/camera_moves.h"

namespace farframe::viewer {
namespace {

std::string nameOfSetup(const v1::Description& side, const v1::Description& other) {
    if (side.pipeline() != other.pipeline()) return side.pipeline();
    const std::vector<std::string> names = differingSettings(side, other);
    if (names.empty()) return side.pipeline();
    const std::string first = names.front() + "=" + settingIn(side, names.front());
    return names.size() == 1 ? first : fmt::format("{} and {} more", first, names.size() - 1);
}

double aspectOf(const v1::Frame& frame) {
    return static_cast<double>(frame.info().size().width()) / frame.info().size().height();
}

}  // namespace

void frameWholeScene(Ui& ui) {
    if (!ui.work.frame().has_info()) return;
    frameScene(ui.work.takeCamera(), ui.work.description().scene(), aspectOf(ui.work.frame()));
    ui.work.request.cut = true;
}

void frameSelection(Ui& ui) {
    ui.work.nodes.measureSelected([&work = ui.work](const v1::Node& node) {
        if (!work.frame().has_info()) return;
        if (!node.has_bounds_min())
            return work.notices.add(Notice::Kind::news, nameOf(node) + " has no visible mesh to frame.");
        frameNode(work.takeCamera(), node, aspectOf(work.frame()));
        work.request.cut = true;
    });
}

void toggleSelectionVisible(Ui& ui) {
    if (const v1::Node* node = ui.work.nodes.selected()) ui.work.nodes.toggleVisible(*node);
}

std::string nameOf(const v1::Node& node) {
    if (!node.name().empty()) return node.name();
    return node.mesh().empty() ? fmt::format("#{}", node.id() - 1) : node.mesh();
}

void copyDumpCommand(Ui& ui) {
    if (ui.work.frame().has_info()) ui.copy(ui.work.dumpCommand(), "the view as a `farframe dump` command");
}

void copyProbe(Ui& ui) {
    const PixelProbe& probe = ui.work.probe;
    if (probe.result()) ui.copy(describeProbe(*probe.pixel(), *probe.result()), "the pixel's values");
}

void fitRange(Ui& ui, double trimmed) {
    Feed& feed = ui.work.feed;
    if (feed.values() != nullptr) setRange(feed, trimmedExtent(*feed.values(), feed.channels(), trimmed));
}

void setRange(Feed& feed, Interval range) {
    const auto min = static_cast<float>(range.min);
    const float max = std::max(static_cast<float>(range.max), min + std::max(std::abs(min) * 1e-6F, 1e-20F));
    if (!std::isfinite(min) || !std::isfinite(max)) return;
    feed.tap.mutable_preview()->mutable_range()->set_min(min);
    feed.tap.mutable_preview()->mutable_range()->set_max(max);
}

void compareWithBuffer(Ui& ui) {
    ui.work.comparison.withBuffer(ui.work.feed.tap);
    ui.tab = Tab::compare;
    ui.tabPicked = true;
}

void compareWithSetup(Ui& ui) {
    ui.work.comparison.withSetup(ui.work.request.view);
    ui.tab = Tab::compare;
    ui.tabPicked = true;
}

std::string nameOfSideA(const Workspace& work) {
    const Session* b = work.comparison.session();
    return b != nullptr && b->hasFrame() ? nameOfSetup(work.description(), b->description())
                                         : shortAddress(work.layout(), work.feed.tap.address());
}

std::string nameOfSideB(const Workspace& work) {
    const Session* b = work.comparison.session();
    if (b == nullptr) return shortAddress(work.layout(), work.comparison.feed.tap.address());
    return b->hasFrame() ? nameOfSetup(b->description(), work.description()) : "opening…";
}

std::vector<std::string> differingSettings(const v1::Description& a, const v1::Description& b) {
    std::vector<std::string> names;
    for (const auto& [name, value] : a.settings()) {
        if (b.settings().contains(name) && b.settings().at(name) != value) names.push_back(name);
    }
    std::ranges::sort(names);
    return names;
}

std::string settingIn(const v1::Description& description, const std::string& name) {
    return description.settings().contains(name) ? description.settings().at(name) : "";
}

}  // namespace farframe::viewer
