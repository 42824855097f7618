#include "client/viewer/model/values.h"

#include <cmath>
#include <cstring>
#include <numeric>

#include "client/viewer/model/difference.h"
#include "tests/client/viewer/messages.h"

namespace farframe::viewer {
namespace {

constexpr float kInf = std::numeric_limits<float>::infinity();
constexpr float kNan = std::numeric_limits<float>::quiet_NaN();

/// One row of texels.
template <typename Element>
client::Array rowOf(const std::vector<Element>& elements, uint32_t channels = 1) {
    client::Array array{.bytes = std::vector<uint8_t>(elements.size() * sizeof(Element))};
    std::memcpy(array.bytes.data(), elements.data(), array.bytes.size());
    array.info.set_type(std::is_same_v<Element, float> ? v1::Array::TYPE_FLOAT32 : v1::Array::TYPE_UINT32);
    array.info.set_layers(1);
    array.info.set_channels(channels);
    array.info.mutable_size()->set_width(elements.size() / channels);
    array.info.mutable_size()->set_height(1);
    return array;
}

Rgba texelOf(const client::Picture& picture, size_t index) {
    Rgba color = 0;
    std::memcpy(&color, &picture.rgba[index * 4], 4);
    return color;
}

TEST(Values, APreviewPicksItsFieldsChannels) {
    const auto array = parsed<v1::Array>(R"(channels: 5 buffer { meaning {
        fields { name: "light" components: 3 } fields { name: "flow" components: 2 } } })");
    EXPECT_EQ(shownChannels(array, {}), (Channels{0, 3}));
    EXPECT_EQ(shownChannels(array, parsed<v1::Preview>("field: 'flow'")), (Channels{3, 2}));
    EXPECT_EQ(shownChannels(array, parsed<v1::Preview>("field: 'flow' component: 1")), (Channels{4, 1}));
}

TEST(Values, StatisticsCountWhatIsNotFiniteApart) {
    const Statistics statistics =
        measure(rowOf<float>({99, -2, 99, kNan, 99, 0.5, 99, kInf, 99, 7.5, 99, -kInf}, 2), {1, 1});
    EXPECT_EQ(statistics.extent.min, -2);
    EXPECT_EQ(statistics.extent.max, 7.5);
    EXPECT_EQ(statistics.mean, 2);
    EXPECT_EQ(statistics.smallestPositive, 0.5);
    EXPECT_EQ(statistics.nans, 1);
    EXPECT_EQ(statistics.infinities, 2);
}

TEST(Values, LargeIntegersStayExact) {
    const Statistics statistics = measure(rowOf<uint32_t>({4294967295U, 16777217}), {});
    EXPECT_EQ(formatValue(statistics.extent.min, v1::Array::TYPE_UINT32), "16777217");
    EXPECT_EQ(formatValue(statistics.extent.max, v1::Array::TYPE_UINT32), "4294967295");
}

TEST(Values, AnEvenRampFillsEveryBinAlike) {
    std::vector<float> ramp(Histogram::kBins * 3);
    std::iota(ramp.begin(), ramp.end(), -100.0F);
    ramp.push_back(kNan);
    const client::Array array = rowOf(ramp);
    const Histogram histogram = countValues(array, {}, Axis::covering(measure(array, {}), false));
    for (const uint32_t count : histogram.channels.at(0)) EXPECT_EQ(count, 3);
}

TEST(Values, ALogarithmicAxisSpacesDecadesEvenly) {
    const Axis axis = Axis::covering(measure(rowOf<float>({0, 0.125, 1, 8}), {}), true);
    EXPECT_DOUBLE_EQ(axis.shareOf(1), 0.5);
    EXPECT_DOUBLE_EQ(axis.valueAt(0.5), 1);
    EXPECT_EQ(axis.shareOf(0), 0);
    EXPECT_FALSE(Axis::covering(measure(rowOf<float>({-1, 0}), {}), true).logarithmic);
}

TEST(Values, AConstantBufferLandsInTheMiddle) {
    const client::Array array = rowOf<float>({3e30, 3e30});
    EXPECT_DOUBLE_EQ(Axis::covering(measure(array, {}), false).shareOf(3e30F), 0.5);
}

TEST(Values, TrimmingLeavesOutStrays) {
    std::vector<float> values(200);
    std::iota(values.begin(), values.end(), 0.0F);
    values[100] = 1e9;
    values[101] = -1e9;
    const Interval extent = trimmedExtent(rowOf(values), {}, 0.005);
    EXPECT_EQ(extent.min, 0);
    EXPECT_EQ(extent.max, 199);
}

TEST(Values, TheRampIsReadOffThePreview) {
    const client::Array array = rowOf<float>({1, 0});
    const client::Picture preview{2, 1, {10, 20, 30, 255, 1, 2, 3, 255}};
    const auto ramp = sampleRamp(array, 0, countValues(array, {}, {}), preview);
    EXPECT_EQ(ramp.front(), 0xFF030201);
    EXPECT_EQ(ramp.back(), 0xFF1E140A);
    EXPECT_EQ(ramp[1], 0);
    EXPECT_EQ(sampleColor(array, 0, 1, preview), 0xFF1E140A);
    EXPECT_EQ(sampleColor(array, 0, 2, preview), std::nullopt);
}

TEST(Values, ANanOutranksAnInfinityInTheMarks) {
    const client::Picture marks = markNonFinite(rowOf<float>({1, 2, kNan, kInf, 0, -kInf}, 2), {0, 2});
    EXPECT_EQ(texelOf(marks, 0), 0);
    EXPECT_EQ(texelOf(marks, 1), kNanMark);
    EXPECT_EQ(texelOf(marks, 2) & 0xFFFFFF, kInfinityMark & 0xFFFFFF);
}

TEST(Values, TextReadsBackAsTheSameFloat) {
    for (const float value : {0.1F, std::nextafter(1.0F, 2.0F), -3.4e38F, 1e-30F}) {
        EXPECT_EQ(std::stof(formatValue(value, v1::Array::TYPE_FLOAT32)), value);
    }
    const double two = 2;
    EXPECT_EQ(formatField(parsed<v1::Field>("legend { key: 2 value: 'glass' }"), {&two, 1}, v1::Array::TYPE_UINT32),
              "2 (glass)");
}

TEST(Difference, IsTheLargestOfATexelsChannels) {
    const auto difference = subtract(rowOf<float>({1, 2, kInf, kNan, 0, kInf}, 2), {0, 2},
                                     rowOf<float>({9, 1.5, 0, 9, kInf, kNan, 9, 0, 5}, 3), {1, 2});
    ASSERT_TRUE(difference);
    EXPECT_EQ(difference->texels, (std::vector<float>{2, 0, kInf}));
    EXPECT_EQ(difference->differing, 2);
    EXPECT_EQ(difference->largest, 2);
    EXPECT_EQ(difference->mean, 1);
}

TEST(Difference, NeedsArraysOfOneShape) {
    EXPECT_FALSE(subtract(rowOf<float>({1, 2}), {}, rowOf<float>({1}), {}));
    EXPECT_FALSE(subtract(rowOf<float>({1, 2}, 2), {0, 2}, rowOf<float>({1}), {}));
}

TEST(Difference, OnlyEqualTexelsAreBlack) {
    const client::Picture picture = drawDifference({3, 1, {0, 1e-9, kInf}}, 1);
    EXPECT_EQ(texelOf(picture, 0), 0xFF000000);
    EXPECT_NE(texelOf(picture, 1), 0xFF000000);
    EXPECT_EQ(texelOf(picture, 2), heatColor(1));
}

}  // namespace
}  // namespace farframe::viewer
