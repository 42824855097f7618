#include <algorithm>
#include <bit>

#include "render/base/error.h"
#include "render/graph/taps/shaders.h"
#include "render/graph/taps/source.h"
#include "render/graph/taps/texel_decoder.h"

namespace farframe::render {
namespace {

// Few enough rows for any device to bind at once, and a number that keeps each band's offset aligned.
constexpr uint kRowsPerBand = 512;

struct TapRegion {
    uvec2 origin;
    uvec2 size;
};

TapRegion regionOf(const TapSource& source, const Tap& tap) {
    if (!tap.at || source.table()) return {uvec2(0), source.size()};
    if (!(tap.at->x >= 0 && tap.at->x <= 1 && tap.at->y >= 0 && tap.at->y <= 1)) {
        fail(ErrorKind::invalidArgument, "The position to probe lies outside the picture; choose a pixel within it.");
    }
    return {glm::min(uvec2(*tap.at * vec2(source.size())), source.size() - 1U), uvec2(1)};
}

bool isInteger(const Field& field) {
    return field.encoding == Encoding::integer;
}

std::span<std::byte> dropAlpha(std::span<std::byte> rgba) {
    const size_t texels = rgba.size() / 4;
    for (size_t texel = 0; texel < texels; ++texel) {
        for (size_t channel = 0; channel < 3; ++channel) rgba[texel * 3 + channel] = rgba[texel * 4 + channel];
    }
    return rgba.first(texels * 3);
}

/// Turns a table's integer columns into floats, so that the array has one type.
std::span<std::byte> convertColumns(std::span<std::byte> bytes, const std::vector<bool>& integerColumns) {
    const std::span words(reinterpret_cast<uint*>(bytes.data()), bytes.size() / sizeof(uint));
    for (size_t i = 0; i < words.size(); ++i) {
        if (integerColumns[i % integerColumns.size()]) words[i] = std::bit_cast<uint>(static_cast<float>(words[i]));
    }
    return bytes;
}

TapCopy copyTableValues(Graph& graph, const TapSource& source, const Tap& tap) {
    TapCopy copy = copyRaw(graph, source, tap);
    copy.result.form = TapForm::values;
    if (std::ranges::all_of(source.fields(), isInteger)) return copy;

    std::vector<bool> integerColumns;
    for (const Field& field : source.fields())
        integerColumns.insert(integerColumns.end(), field.components, isInteger(field));
    copy.result.type = ElementType::float32;
    copy.finish = [integerColumns](std::span<std::byte> bytes) { return convertColumns(bytes, integerColumns); };
    return copy;
}

/// Whether the stored words are the values already.
bool needsNoDecoding(const TapSource& source, const TapResult& result) {
    const gpu::FormatInfo format = gpu::formatInfo(source.image()->desc.format);
    return source.canCopy() && format.channels == result.channels && format.bytes == result.channels * sizeof(uint) &&
           std::ranges::all_of(source.fields(), [&](const Field& field) {
               return field.encoding == (format.integer ? Encoding::integer : Encoding::plain) && field.scale == 1 &&
                      field.bias == 0;
           });
}

}  // namespace

TapCopy copyRaw(Graph& graph, const TapSource& source, const Tap& tap) {
    const auto [origin, size] = regionOf(source, tap);
    TapCopy copy{{.form = TapForm::raw, .layers = source.layers(), .size = size}};
    if (const std::optional<Buffer>& table = source.table()) {
        copy.result.type = ElementType::uint32;
        graph.pass({}).copy(*table, graph.scratch(table->rows, table->stride, copy.bytes));
    } else {
        copy.result.channels = gpu::formatInfo(source.image()->desc.format).bytes;
        const Buffer texels = graph.scratch(source.layers() * size.y, size.x * copy.result.channels, copy.bytes);
        graph.pass({}).copy(*source.image(), texels, origin, size);
    }
    return copy;
}

TapCopy copyValues(Graph& graph, const TapSource& source, const Tap& tap, Decoding decoding) {
    if (source.table()) return copyTableValues(graph, source, tap);

    const auto [origin, size] = regionOf(source, tap);
    const bool integers = std::ranges::all_of(source.fields(), isInteger);
    TapResult result{.type = integers ? ElementType::uint32 : ElementType::float32,
                     .layers = source.layers(),
                     .size = size,
                     .channels = 0};
    for (const Field& field : source.fields()) result.channels += field.components;

    if (source.fields().size() == 1 && source.fields()[0].encoding == Encoding::displayed) {
        result.type = ElementType::uint8;
        TapCopy copy{result, copyRaw(graph, source, tap).bytes};
        if (result.channels == 3) copy.finish = dropAlpha;
        return copy;
    }
    if (needsNoDecoding(source, result)) return {result, copyRaw(graph, source, tap).bytes};
    if (const Format format = source.image()->desc.format;
        decoding == Decoding::onHost && source.canCopy() && !integers && !gpu::formatInfo(format).integer) {
        result.decoder = std::make_shared<TexelDecoder>(format, source.firstChannel(), source.fields());
        return {result, copyRaw(graph, source, tap).bytes};
    }

    TapCopy copy{result};
    const Buffer values = graph.scratch(source.layers() * size.y, size.x * result.channels * sizeof(uint), copy.bytes);
    for (uint firstRow = 0; firstRow < values.rows; firstRow += kRowsPerBand) {
        const uint rows = std::min(kRowsPerBand, values.rows - firstRow);
        uint firstOutput = 0;
        for (uint field = 0; field < source.fields().size(); ++field) {
            graph.pass({}, shaders::tap_values)
                .use(source)
                .write("Values", values.slice(firstRow, rows))
                .constant("kEncoding", source.fields()[field].encoding)
                .constant("kIntegerOutput", integers)
                .constant("kComponents", source.fields()[field].components)
                .push(TapValuesParams{source.select(field), origin, size, firstRow, rows, firstOutput, result.channels})
                .dispatch(size.x, divideRoundingUp(rows, kTapRowsPerThread));
            firstOutput += source.fields()[field].components;
        }
    }
    return copy;
}

}  // namespace farframe::render
