#include "render/graph/taps/texel_decoder.h"

#include "render/graph/executor.h"
#include "render/graph/taps/taps.h"
#include "tests/render/support/rendering.h"

namespace farframe::render::test {
namespace {

/// An image that is filled with `value`.
TapResult tapFilled(Format format, const std::vector<Field>& fields, vec4 value, Decoding decoding, const Tap& tap) {
    Graph graph;
    graph.pass("fill").fill(graph.image("image", {format, {37, 29}, 1, 2}, {"A toy.", fields}), value);
    const std::vector<PendingTap> taps = attachTaps(graph, Addresses(graph), {&tap, 1}, decoding);
    Executor(device()).submit(graph)();
    return taps.at(0)();
}

TEST(TexelDecoder, AgreesWithTheDeviceInEveryFormatAndEncoding) {
    Field scaled = realField("scaled", 3), direction = realField("direction", 3), flags = countField("flags");
    Field shown = realField("shown", 3), part = realField("part", 2);
    scaled.scale = 3, scaled.bias = -1;
    direction.encoding = Encoding::octahedral, direction.scale = 1023.0F / 1022;
    flags.scale = 3;
    shown.encoding = Encoding::displayed;
    part.alias = "part";
    const Field one = realField("one");
    const std::vector<std::pair<Format, std::vector<Field>>> cases{{Format::r8, {one}},
                                                                   {Format::rg8, {direction}},
                                                                   {Format::rgba8, {shown, one}},
                                                                   {Format::rgba8Srgb, {scaled, one}},
                                                                   {Format::rgb10a2, {direction, one, flags}},
                                                                   {Format::r11g11b10f, {scaled}},
                                                                   {Format::r16f, {one}},
                                                                   {Format::rgba16f, {one, part, one}},
                                                                   {Format::rgba32f, {scaled}},
                                                                   {Format::d16, {one}}};
    for (const auto& [format, fields] : cases) {
        for (const vec4 value : {vec4(0.4, 0.7, 2e-5, 0.7), vec4(0.05, 0.9, 700, 0.3), vec4(1)}) {
            const Tap tap{.address = format == Format::rgba16f ? "part" : "image"};
            const Values host = valuesOf(tapFilled(format, fields, value, Decoding::onHost, tap));
            const Values shader = valuesOf(tapFilled(format, fields, value, Decoding::onDevice, tap));
            ASSERT_EQ(host.data.size(), shader.data.size());
            // A device may approximate sRGB.
            const float tolerance = format == Format::rgba8Srgb ? 6e-3F : 1e-6F;
            for (size_t i = 0; i < host.data.size(); ++i)
                ASSERT_NEAR(host.data[i], shader.data[i], tolerance) << gpu::formatInfo(format).name << ", " << i;
        }
    }
}

TEST(TexelDecoder, GivesEachTexelItsOwnValues) {
    // Halves from 1024 on count in ones.
    std::vector<uint16_t> halves(2 * 700);
    for (uint i = 0; i < halves.size(); ++i) halves[i] = i % 2 == 0 ? 0xFC00 : 0x6400 + i / 2;
    std::vector<float> values;
    TexelDecoder(Format::rg16f, 0, {realField("pair", 2)}).decode(std::as_bytes(std::span(halves)), values);
    ASSERT_EQ(values.size(), halves.size());
    for (uint i = 0; i < values.size(); ++i)
        ASSERT_EQ(values[i],
                  i % 2 == 0 ? -std::numeric_limits<float>::infinity() : static_cast<float>(1024 + (i >> 1)));
}

TEST(TexelDecoder, PiecesAddUpToTheWholeWhileOnlyTexelsAreHeld) {
    const auto tapped = [](bool inPieces) {
        return tapFilled(Format::r11g11b10f, {radianceField()}, {1, 2, 3, 0}, Decoding::onHost,
                         {.address = "image", .inPieces = inPieces});
    };
    const TapResult whole = tapped(false), stored = tapped(true);
    EXPECT_EQ(3 * stored.bytes.size(), whole.bytes.size());
    for (const TapResult& result : {whole, stored}) {
        std::vector<std::byte> joined;
        result.forEachPiece(1000, [&](std::span<const std::byte> piece) {
            EXPECT_LE(piece.size(), 1000);
            joined.insert(joined.end(), piece.begin(), piece.end());
        });
        EXPECT_TRUE(std::ranges::equal(joined, whole.bytes));
    }
}

}  // namespace
}  // namespace farframe::render::test
