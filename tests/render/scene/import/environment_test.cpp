#include "render/scene/import/environment_file.h"

#include <ImfRgbaFile.h>
#include <ImfStdIO.h>

#include <cmath>
#include <random>

#include "tests/render/scene/import/expectations.h"

namespace farframe::test {
namespace {

using std::string_literals::operator""s;

render::Environment environmentFrom(const std::string& content) {
    return render::importEnvironment("sky", bytesOf(content));
}

std::string radianceFile(const std::string& size, const std::string& pixels) {
    return "#?RADIANCE\n# a comment\nFORMAT=32-bit_rle_rgbe\n\n" + size + "\n" + pixels;
}

/// Eight pixels: red in two runs, green spelled out, no blue, and an exponent that makes a code its own value.
std::string runLengthFile() {
    return radianceFile("-Y 1 +X 8", "\2\2\0\x08\x83\1\x85\2\x08\0\1\2\3\4\5\6\7\x88\0\x88\x88"s);
}

/// Two by two pixels in a data window that is off the origin.
std::string exrFile(const std::array<Imf::Rgba, 4>& pixels, Imf::RgbaChannels channels = Imf::WRITE_RGB) {
    Imf::StdOSStream stream;
    {
        const Imath::Box2i window({0, 1}, {1, 2});
        std::array<Imf::Rgba, 6> rows{};
        std::ranges::copy(pixels, rows.begin() + 2);
        Imf::RgbaOutputFile file(stream, Imf::Header(window, window), channels);
        file.setFrameBuffer(rows.data(), 1, 2);
        file.writePixels(2);
    }
    return stream.str();
}

TEST(Environment, RadianceRowsComeTopFirst) {
    const std::string pixels = "\x80\x40\x20\x81\0\0\x80\x8b"s;
    EXPECT_EQ(environmentFrom(radianceFile("-Y 2 +X 1", pixels)).radiance,
              (std::vector<vec3>{{1, 0.5, 0.25}, {0, 0, 1024}}));
    EXPECT_EQ(environmentFrom(radianceFile("+Y 2 +X 1", pixels)).radiance[0], vec3(0, 0, 1024));
}

TEST(Environment, RadianceRunsAreExpanded) {
    const render::Environment environment = environmentFrom(runLengthFile());
    ASSERT_EQ(environment.size, uvec2(8, 1));
    for (int x = 0; x < 8; ++x) EXPECT_EQ(environment.radiance[x], vec3(x < 3 ? 1 : 2, x, 0));
}

TEST(Environment, ExrValuesAreMadeUsable) {
    const render::Environment environment =
        environmentFrom(exrFile({{{1, 2, 3}, {-1, NAN, 0.5}, {INFINITY, 0, 0}, {0, 0, 4}}}));
    EXPECT_EQ(environment.size, uvec2(2, 2));
    EXPECT_EQ(environment.radiance, (std::vector<vec3>{{1, 2, 3}, {0, 0, 0.5}, {65504, 0, 0}, {0, 0, 4}}));
    const Imf::Rgba grey(2, 2, 2);
    EXPECT_TRUE(isNear(environmentFrom(exrFile({grey, grey, grey, grey}, Imf::WRITE_Y)).radiance[3], vec3(2), 0.01));
}

TEST(Environment, OtherAndOversizedFilesAreRefused) {
    EXPECT_TRUE(refuses([] { environmentFrom("\x89PNG"); }, ErrorKind::unsupported, ".hdr or .exr"));
    EXPECT_TRUE(
        refuses([] { environmentFrom("version https://git-lfs"); }, ErrorKind::invalidArgument, "git lfs pull"));
    EXPECT_TRUE(refuses([] { environmentFrom(radianceFile("-Y 99999 +X 99999", "")); }, ErrorKind::limitExceeded,
                        "99999x99999"));
}

TEST(Environment, DamagedFilesAreRefusedOrStayUsable) {
    std::minstd_rand random(1);
    for (const std::string& whole : {runLengthFile(), exrFile({{{1, 2, 3}, {4, 5, 6}, {7, 8, 9}, {1, 1, 1}}})}) {
        for (size_t size = 4; size < whole.size(); ++size)
            EXPECT_TRUE(
                refuses([&] { environmentFrom(whole.substr(0, size)); }, ErrorKind::invalidArgument, "cannot be read"));
        for (int attempt = 0; attempt < 300; ++attempt) {
            std::string file = whole;
            file[random() % file.size()] = static_cast<char>(random());
            try {
                const render::Environment environment = environmentFrom(file);
                ASSERT_EQ(environment.radiance.size(), environment.size.x * environment.size.y);
                for (const vec3& texel : environment.radiance) EXPECT_TRUE(texel == glm::clamp(texel, 0.0F, 1e18F));
            } catch (const render::Error& error) {
                EXPECT_NE(std::string(error.what()).find("'sky'"), std::string::npos);
            }
        }
    }
}

}  // namespace
}  // namespace farframe::test
