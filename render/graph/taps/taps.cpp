#include "render/graph/taps/taps.h"

#include <algorithm>
#include <numeric>
#include <set>

#include "render/base/error.h"
#include "render/graph/taps/source.h"
#include "render/graph/taps/texel_decoder.h"

namespace farframe::render {
namespace {

TapCopy copyInForm(Graph& graph, const TapSource& source, const Tap& tap, Decoding decoding) {
    if (tap.form == TapForm::preview || tap.form == TapForm::video) return copyPicture(graph, source.bindable(), tap);
    return tap.form == TapForm::raw && source.canCopy() ? copyRaw(graph, source, tap)
                                                        : copyValues(graph, source, tap, decoding);
}

void decodeWhole(TapResult& result) {
    const auto values = std::make_shared<std::vector<float>>();
    std::exchange(result.decoder, nullptr)->decode(result.bytes, *values);
    result.bytes = std::as_bytes(std::span(*values));
    result.owner = values;
}

std::vector<size_t> firstSteps(const Graph& graph) {
    std::vector<size_t> first(graph.resources().size());
    for (size_t step = graph.steps().size(); step-- > 0;) {
        for (const Use& use : graph.steps()[step].uses) first[use.resource] = step;
    }
    return first;
}

/// Whether the step leaves no texel of the resource as it found it.
bool overwritesAll(const Graph& graph, const Step& step, uint resource) {
    if (!graph.resources()[resource].image) return false;
    const Use& use = *std::ranges::find(step.uses, resource, &Use::resource);
    return !use.seesEarlierContent && use.part == graph.imageOf(resource).part;
}

}  // namespace

std::vector<std::string> addressesOf(const FrameLayout& layout, const Tap& tap) {
    try {
        return layout.expand(tap.address);
    } catch (const Error&) {
        if (!tap.optional) throw;
        return {};
    }
}

std::vector<PendingTap> attachTaps(Graph& graph, const Addresses& addresses, std::span<const Tap> taps,
                                   Decoding decoding) {
    // Steps are added at the end, then sorted into place: declared step i has rank 2i + 1, and the gap before it 2i.
    std::vector<size_t> ranks(graph.steps().size());
    for (size_t step = 0; step < ranks.size(); ++step) ranks[step] = 2 * step + 1;
    const auto placeNewSteps = [&](size_t stepsBefore) { ranks.resize(graph.steps().size(), 2 * stepsBefore); };
    const std::vector<size_t> firstStep = firstSteps(graph);

    std::vector<PendingTap> pending;
    std::set<uint> seen;
    for (size_t index = 0; index < taps.size(); ++index) {
        for (const std::string& address : addressesOf(addresses.layout(), taps[index])) {
            const Version version = addresses.resolve(address);
            // What no pass writes would show the memory's last tenant, and differ from run to run.
            if (graph.resources()[version.resource].lifetime == Lifetime::transient &&
                seen.insert(version.resource).second &&
                !overwritesAll(graph, graph.steps()[firstStep[version.resource]], version.resource)) {
                graph.zero(version.resource);
                placeNewSteps(firstStep[version.resource]);
            }

            const BufferInfo& buffer = addresses.layout().buffers[version.buffer];
            const TapSource source(graph, version, buffer, taps[index]);
            TapCopy copy = copyInForm(graph, source, taps[index], decoding);
            placeNewSteps(version.stepsBefore);
            copy.result.tap = index;
            copy.result.address = address;
            copy.result.buffer = buffer;
            copy.result.mip = source.mip();
            pending.emplace_back([copy = std::move(copy), inPieces = taps[index].inPieces] {
                TapResult result = copy.result;
                result.bytes = copy.finish ? copy.finish(copy.bytes->bytes()) : copy.bytes->bytes();
                result.owner = copy.bytes;
                if (result.decoder && !inPieces) decodeWhole(result);
                return result;
            });
        }
    }

    std::vector<size_t> order(ranks.size());
    std::iota(order.begin(), order.end(), size_t{0});
    std::ranges::stable_sort(order, {}, [&](size_t step) { return ranks[step]; });
    graph.reorder(order);
    return pending;
}

}  // namespace farframe::render
