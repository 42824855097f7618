#include <cmath>

#include "render/base/error.h"
#include "render/base/text.h"
#include "render/graph/taps/shaders.h"
#include "render/graph/taps/source.h"

namespace farframe::render {
namespace {

constexpr uint kLargestPicture = 4096;
constexpr uvec2 kTablePictureSize{512, 288};
constexpr uint kBarSteps = 288;

/// The field that a tap draws, with the tap's overrides applied.
struct Shown {
    TapField place{};
    Encoding encoding = Encoding::plain;
    int component = -1;
    Look look = Look::data;
    std::optional<ValueRange> range;
};

Shown chooseShown(const TapSource& source, const Tap& tap) {
    std::vector<std::string> names;
    for (const Field& field : source.fields()) names.push_back(field.name);
    const auto index = static_cast<uint>(tap.field.empty() ? 0 : indexOfChoice("field", tap.field, names));
    const bool asMeant = source.preview() && tap.field.empty() && !tap.component;
    const Field& field = asMeant ? *source.preview() : source.fields()[index];
    Shown shown{.place = source.select(index), .encoding = field.encoding, .look = field.look};
    shown.place.components = field.components;
    shown.range = tap.range ? tap.range : field.range;
    if (!shown.range && field.look == Look::direction) shown.range = ValueRange{-1, 1};
    if (!shown.range && field.encoding == Encoding::displayed) shown.range = ValueRange{0, 255};
    if (!shown.range && field.look == Look::identifier) shown.range = ValueRange{};

    if (tap.range) {
        if (!std::isfinite(tap.range->max - tap.range->min) || tap.range->min == tap.range->max) {
            fail(ErrorKind::invalidArgument, "The preview range is {} to {}; give two different finite numbers.",
                 tap.range->min, tap.range->max);
        }
        if (shown.look == Look::radiance) shown.look = Look::color;
    }
    if (tap.component) {
        if (*tap.component >= field.components) {
            fail(ErrorKind::invalidArgument, "The field '{}' has components 0 to {}; choose among those.", field.name,
                 field.components - 1);
        }
        shown.component = static_cast<int>(*tap.component);
    }
    return shown;
}

Buffer rangeOf(Graph& graph, const TapSource& source, const Shown& shown) {
    if (shown.range) return graph.upload(TapRange{shown.range->min, shown.range->max, 1});
    const Buffer range = graph.scratch(1, sizeof(TapRange));
    graph.pass({}, shaders::tap_range)
        .use(source)
        .write("Fitted", range)
        .constant("kEncoding", shown.encoding)
        .push(TapRangeParams{shown.place, shown.component})
        .dispatchGroups(1);
    return range;
}

/// `count` things in rows about `aspect` times as long as the columns.
uvec2 gridOf(uint count, float aspect) {
    const uint columns = std::min(count, static_cast<uint>(std::ceil(std::sqrt(static_cast<float>(count) * aspect))));
    return {columns, divideRoundingUp(count, columns)};
}

/// Lays the layers or rows out on one sheet, and fits that into the picture.
TapPictureParams arrange(const TapSource& source, const Tap& tap, const Shown& shown) {
    TapPictureParams params{.field = shown.place,
                            .tileSize = source.size(),
                            .tiles = gridOf(source.layers(), 1),
                            .component = shown.component};
    const bool bars = shown.look == Look::bars;
    if (source.table()) params.tileSize = bars ? uvec2(source.size().y, kBarSteps) : gridOf(source.size().y, 16.0F / 9);

    const vec2 sheet(params.tileSize * params.tiles);
    const float shrink = std::max(1.0F, std::max(sheet.x, sheet.y) / kLargestPicture);
    params.size = tap.size.value_or(source.table() ? kTablePictureSize : glm::max(uvec2(sheet / shrink), 1U));
    if (std::min(params.size.x, params.size.y) == 0 || std::max(params.size.x, params.size.y) > kLargestPicture) {
        fail(ErrorKind::invalidArgument, "A preview cannot be {}x{}; give a size from 1x1 to {}x{}.", params.size.x,
             params.size.y, kLargestPicture, kLargestPicture);
    }
    params.sheetFromPicture = sheet / vec2(params.size);
    const float fit = std::max(params.sheetFromPicture.x, params.sheetFromPicture.y);
    const vec2 spare = vec2(params.size) - sheet / fit;
    // A buffer at a fraction of the picture's size is off by rounding alone: stretch it, so that no border shows.
    if (!bars && std::max(spare.x, spare.y) > std::max(1.0F, 1 / fit)) {
        params.sheetFromPicture = vec2(fit);
        params.margin = glm::floor(spare / 2.0F);
    }
    return params;
}

std::span<std::byte> makeOpaque(std::span<std::byte> rgba) {
    for (size_t alpha = 3; alpha < rgba.size(); alpha += 4) rgba[alpha] = std::byte{0xFF};
    return rgba;
}

/// A displayed picture is its own preview, but for what it keeps in alpha.
TapCopy copyDisplayed(Graph& graph, const TapSource& source) {
    return {{.form = TapForm::preview, .size = source.size(), .channels = 4, .paddedSize = source.size()},
            copyRaw(graph, source, Tap{}).bytes,
            makeOpaque};
}

}  // namespace

TapCopy copyPicture(Graph& graph, const TapSource& source, const Tap& tap) {
    const Shown shown = chooseShown(source, tap);
    TapPictureParams params = arrange(source, tap, shown);
    const bool video = tap.form == TapForm::video;
    const bool unscaled = source.image() && source.layers() == 1 && params.size == source.size();
    const bool asStored = shown.encoding == Encoding::displayed && !tap.range && !tap.component;
    if ((!video || tap.hostConverts) && unscaled && asStored) return copyDisplayed(graph, source);

    // For video, each thread converts a block of 4x2 pixels: one word of luma a row, and one of chroma.
    const uvec2 block = video ? uvec2(4, 2) : uvec2(1);
    const uvec2 blocks = (params.size + block - 1U) / block;
    params.paddedSize = blocks * block;
    TapCopy copy{{.form = tap.form, .size = params.size, .channels = video ? 1U : 4U, .paddedSize = params.paddedSize}};
    const Buffer picture = graph.scratch(blocks.y * (video ? 3 : 1), blocks.x * sizeof(uint), copy.bytes);

    const Buffer range = rangeOf(graph, source, shown);
    graph.pass({}, shaders::tap_picture)
        .use(source)
        .read("Range", range)
        .write("Picture", picture)
        .constant("kEncoding", shown.encoding)
        .constant("kLook", shown.look)
        .constant("kVideo", video)
        .constant("kUnscaled", unscaled)
        .constant("kAsStored", asStored)
        .push(params)
        .dispatch(blocks.x, blocks.y);
    return copy;
}

}  // namespace farframe::render
