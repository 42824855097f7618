#include "client/cli/comparison.h"

#include <cmath>
#include <cstring>

#include "tests/client/library/helpers.h"

namespace farframe::cli {
namespace {

/// One row of two-channel texels.
template <typename Element>
client::Array rowOf(v1::Array::Type type, const std::vector<Element>& elements) {
    auto info = client::fromText<v1::Array>("layers: 1 channels: 2 size {height: 1}");
    info.set_type(type);
    info.mutable_size()->set_width(elements.size() / 2);
    client::Array array = client::Array::zeros(info);
    std::memcpy(array.bytes.data(), elements.data(), array.bytes.size());
    return array;
}

TEST(Comparison, CountsTexelsByTheirWorstChannel) {
    const Comparison result(rowOf<float>(v1::Array::TYPE_FLOAT32, {INFINITY, NAN, 1, 1, 0, 0, 0, 5}),
                            rowOf<float>(v1::Array::TYPE_FLOAT32, {INFINITY, NAN, 1.25, 1.5, 0, 2, 0, NAN}), 0.5);
    EXPECT_THAT(result.distances, testing::ElementsAre(0, 0.5, 2, INFINITY));
    EXPECT_EQ(result.texelsOver, 2);
    EXPECT_EQ(result.worstTexel, 3);
    EXPECT_EQ(result.mean, 2.5 / 4);
    const client::Array picture = result.picture();
    EXPECT_EQ(picture.at(0, 0), 0);
    EXPECT_LT(picture.at(1, 0), picture.at(2, 0));
}

TEST(Comparison, ScalesBytesAndHoldsIdentifiersExact) {
    const Comparison bytes(rowOf<uint8_t>(v1::Array::TYPE_UINT8, {0, 0}),
                           rowOf<uint8_t>(v1::Array::TYPE_UINT8, {51, 0}), 0.25);
    EXPECT_EQ(bytes.largest, 0.2);
    EXPECT_EQ(bytes.texelsOver, 0);
    const Comparison ids(rowOf<uint32_t>(v1::Array::TYPE_UINT32, {0xFFFFFFFE, 0}),
                         rowOf<uint32_t>(v1::Array::TYPE_UINT32, {0xFFFFFFFF, 0}), 10);
    EXPECT_EQ(ids.texelsOver, 1);
}

}  // namespace
}  // namespace farframe::cli
