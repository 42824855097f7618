#include "client/viewer/model/addresses.h"

#include <algorithm>

#include "client/viewer/model/zoom.h"

namespace farframe::viewer {
namespace {

std::string_view versionOf(std::string_view address) {
    const size_t at = address.find('@');
    return at == std::string_view::npos ? std::string_view() : address.substr(at + 1);
}

bool hasVersion(const v1::Buffer& buffer, std::string_view pass) {
    return std::ranges::find(buffer.versions(), pass) != buffer.versions().end();
}

}  // namespace

std::string_view resourceOf(std::string_view address) {
    return address.substr(0, address.find('@'));
}

const v1::Buffer* findBuffer(const v1::FrameLayout& layout, std::string_view address) {
    const auto buffer = std::ranges::find(layout.buffers(), resourceOf(address), &v1::Buffer::name);
    if (buffer == layout.buffers().end()) return nullptr;
    return versionOf(address).empty() || hasVersion(*buffer, versionOf(address)) ? &*buffer : nullptr;
}

std::string shortAddress(const v1::FrameLayout& layout, std::string_view address) {
    const v1::Buffer* buffer = findBuffer(layout, address);
    return std::string(buffer != nullptr && buffer->versions_size() == 1 ? resourceOf(address) : address);
}

int writerOf(const v1::FrameLayout& layout, std::string_view address) {
    const v1::Buffer* buffer = findBuffer(layout, address);
    if (buffer == nullptr || buffer->versions().empty()) return -1;
    const std::string_view name = versionOf(address).empty() ? *buffer->versions().rbegin() : versionOf(address);
    const auto pass = std::ranges::find(layout.passes(), name, &v1::Pass::name);
    return pass == layout.passes().end() ? -1 : static_cast<int>(pass - layout.passes().begin());
}

std::vector<std::string> outputsOf(const v1::FrameLayout& layout, const v1::Pass& pass) {
    std::vector<std::string> outputs(pass.outputs().begin(), pass.outputs().end());
    for (const v1::Buffer& buffer : layout.buffers()) {
        if (!hasVersion(buffer, pass.name())) continue;
        std::string address = buffer.name() + "@" + pass.name();
        if (std::ranges::find(outputs, address) == outputs.end()) outputs.push_back(std::move(address));
    }
    std::erase_if(outputs, [&](const std::string& address) { return findBuffer(layout, address) == nullptr; });
    std::ranges::stable_partition(outputs, [&](const std::string& address) {
        return findBuffer(layout, address)->kind() == v1::Buffer::KIND_IMAGE;
    });
    return outputs;
}

std::string neighbouringPass(const v1::FrameLayout& layout, const std::string& address, int step) {
    const int writer = writerOf(layout, address);
    for (int i = (writer < 0 && step < 0 ? layout.passes_size() : writer) + step; i >= 0 && i < layout.passes_size();
         i += step) {
        const std::vector<std::string> outputs = outputsOf(layout, layout.passes(i));
        // Staying with one resource shows what each pass did to it.
        const auto same = std::ranges::find(outputs, resourceOf(address), resourceOf);
        if (same != outputs.end()) return *same;
        if (!outputs.empty()) return outputs.front();
    }
    return address;
}

std::string neighbouringOutput(const v1::FrameLayout& layout, const std::string& address, int step) {
    const int writer = writerOf(layout, address);
    if (writer < 0) return address;
    const std::vector<std::string> outputs = outputsOf(layout, layout.passes(writer));
    const auto index = std::ranges::find(outputs, resourceOf(address), resourceOf) - outputs.begin() + step;
    return index >= 0 && index < std::ssize(outputs) ? outputs[index] : address;
}

std::vector<PassGroup> groupPasses(const v1::FrameLayout& layout) {
    std::vector<PassGroup> groups;
    for (int i = 0; i < layout.passes_size(); ++i) {
        const std::string& name = layout.passes(i).name();
        std::string scope = name.substr(0, name.find('/'));
        if (!groups.empty() && groups.back().name == scope) {
            ++groups.back().count;
        } else {
            groups.push_back({.name = std::move(scope), .first = i});
        }
    }
    return groups;
}

bool isOneLayer(const v1::Buffer& buffer, const v1::Tap& tap) {
    return buffer.kind() == v1::Buffer::KIND_IMAGE && (buffer.layers() <= 1 || tap.has_layer());
}

bool hasShapeOfFrame(const v1::Buffer& buffer, const v1::FrameLayout& layout) {
    const v1::Buffer* frame = findBuffer(layout, kFinal);
    if (frame == nullptr) return false;
    const glm::vec2 size(buffer.size().width(), buffer.size().height());
    const glm::vec2 spare = size - fitted({frame->size().width(), frame->size().height()}, {glm::vec2(0), size}).size();
    return std::max(spare.x, spare.y) <= 2;
}

v1::Size mipSize(const v1::Buffer& buffer, uint32_t mip) {
    v1::Size size;
    size.set_width(std::max(1U, buffer.size().width() >> std::min(mip, 31U)));
    size.set_height(std::max(1U, buffer.size().height() >> std::min(mip, 31U)));
    return size;
}

v1::Size shapedLike(const v1::Size& shape, uint32_t width, uint32_t height) {
    const glm::vec2 extent = fitted({shape.width(), shape.height()}, {glm::vec2(0), {width, height}}).size();
    v1::Size size;
    size.set_width(static_cast<uint32_t>(extent.x));
    size.set_height(static_cast<uint32_t>(extent.y));
    return size;
}

void confine(v1::Tap& tap, const v1::Buffer& buffer) {
    tap.set_mip(std::min(tap.mip(), std::max(buffer.mips(), 1U) - 1));
    if (buffer.layers() <= 1) tap.clear_layer();
    if (tap.has_layer()) tap.set_layer(std::min(tap.layer(), buffer.layers() - 1));
    if (!tap.has_preview()) return;

    const auto& fields = buffer.meaning().fields();
    auto field = std::ranges::find(fields, tap.preview().field(), &v1::Field::name);
    if (field == fields.end()) {
        tap.mutable_preview()->clear_field();
        field = fields.begin();
    }
    if (field == fields.end() || tap.preview().component() >= field->components()) {
        tap.mutable_preview()->clear_component();
    }
}

}  // namespace farframe::viewer
