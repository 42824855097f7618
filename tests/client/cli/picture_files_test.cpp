#include "client/cli/picture_files.h"

#include "tests/client/library/helpers.h"

namespace farframe::cli {
namespace {

using testing::ElementsAre;

std::vector<uint8_t> meanOf(std::vector<uint8_t> fourPixels) {
    const auto info = client::fromText<v1::Array>("type: TYPE_UINT8 layers: 1 channels: 4 size {width: 2 height: 2}");
    return finishedPicture({info, std::move(fourPixels)}, 2).bytes;
}

TEST(Shrinking, AveragesLightAndNotItsCode) {
    // Half of white is 0.5, which sRGB writes as 187.5.
    EXPECT_THAT(meanOf({255, 0, 9, 255, 0, 0, 9, 255, 0, 0, 9, 255, 255, 0, 9, 255}), ElementsAre(188, 0, 9, 255));
}

TEST(Shrinking, KeepsWhatIsTransparentOutOfAnEdgesColour) {
    EXPECT_THAT(meanOf({200, 10, 0, 255, 0, 255, 0, 0, 0, 0, 255, 0, 9, 9, 9, 0}), ElementsAre(200, 10, 0, 64));
}

TEST(Shrinking, KeepsEveryFlatColour) {
    for (int level = 0; level < 256; ++level) {
        const std::vector<uint8_t> pixels(16, level);
        EXPECT_THAT(meanOf(pixels), testing::Each(level));
    }
}

}  // namespace
}  // namespace farframe::cli
