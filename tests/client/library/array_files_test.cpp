#include "client/library/array_files.h"

#include <random>

#include "tests/client/library/helpers.h"

namespace farframe::client {
namespace {

using testing::ElementsAre;

/// Random bits, so floats include NaNs and denormals, and whole numbers go beyond what a float holds.
Array randomArray(const std::string& fields) {
    Array array = Array::zeros(fromText<v1::Array>("size {width: 37 height: 29} " + fields));
    std::mt19937 random(1);
    for (uint8_t& byte : array.bytes) byte = random();
    return array;
}

TEST(ArrayFiles, GiveBackEveryBit) {
    const Scratch folder;
    for (const char* type : {"TYPE_UINT8", "TYPE_UINT32", "TYPE_FLOAT32"}) {
        for (const int channels : {1, 2, 3, 4, 7}) {
            const Array array =
                randomArray(fmt::format("type: {} channels: {} layers: {}", type, channels, 1 + channels % 2));
            for (const DumpFormat format : {DumpFormat::exr, DumpFormat::npy}) {
                writeArray(folder / "a", format, array);
                EXPECT_TRUE(readArray(folder / "a", format, array.info).bytes == array.bytes)
                    << type << " x" << channels << " as " << extensionOf(format);
            }
        }
    }
    const Array picture = randomArray("type: TYPE_UINT8 channels: 4 layers: 1");
    writeArray(folder / "a", DumpFormat::png, picture);
    EXPECT_TRUE(readArray(folder / "a", DumpFormat::png, picture.info).bytes == picture.bytes);
}

TEST(ArrayFiles, RefuseAFileOfAnotherShapeOrCutShort) {
    const Scratch folder;
    const Array array = randomArray("type: TYPE_UINT8 channels: 4 layers: 1");
    v1::Array smaller = array.info;
    smaller.mutable_size()->set_height(28);
    for (const DumpFormat format : {DumpFormat::exr, DumpFormat::png, DumpFormat::npy}) {
        writeArray(folder / "a", format, array);
        EXPECT_THAT([&] { readArray(folder / "a", format, smaller); }, failsSaying("dump it again"));
        std::filesystem::resize_file(folder / "a", 1000);
        EXPECT_THAT([&] { readArray(folder / "a", format, array.info); }, failsSaying("dump it again"));
    }
}

TEST(ArrayFiles, LeaveOutAxesOfOne) {
    EXPECT_THAT(shapeOf(randomArray("channels: 1 layers: 1").info), ElementsAre(29, 37));
    EXPECT_THAT(shapeOf(randomArray("channels: 3 layers: 1").info), ElementsAre(29, 37, 3));
    EXPECT_THAT(shapeOf(randomArray("channels: 1 layers: 6").info), ElementsAre(6, 29, 37));
}

TEST(ArrayFiles, CallOnlyATrueAlphaA) {
    EXPECT_THAT(exrChannelNames(fromText<v1::Array>("channels: 4 buffer {meaning {fields {components: 4}}}")),
                ElementsAre("R", "G", "B", "A"));
    EXPECT_THAT(exrChannelNames(fromText<v1::Array>("channels: 4 buffer {meaning {fields {components: 3} fields {}}}")),
                ElementsAre("R", "G", "B", "C3"));
}

}  // namespace
}  // namespace farframe::client
