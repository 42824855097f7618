#include "client/library/internal/scene_resources.h"

#include <sys/stat.h>

#include <nlohmann/json.hpp>

#include "client/library/support/json.h"
#include "tests/client/library/helpers.h"

namespace farframe::client {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Pair;

constexpr const char* kPngStart = "\x89PNG\r\n\x1a\n";

class SceneResources : public testing::Test {
protected:
    std::map<std::string, std::string> find(const std::string& document, const std::string& name = "scene/a.gltf") {
        return findSceneResources(folder.write(name, document),
                                  {.onWarning = [&](const std::string& warning) { warnings.push_back(warning); }});
    }

    /// The file that an image's URI, as JSON spells it, leads to.
    std::string image(const std::string& uri) {
        const auto found = find(R"({"images": [{"uri": ")" + uri + R"("}]})");
        return found.empty() ? "" : found.begin()->second;
    }

    Scratch folder;
    std::vector<std::string> warnings;
};

TEST_F(SceneResources, FindsFilesAsExportersSpellThem) {
    const std::vector<std::pair<std::string, std::string>> cases = {
        {"with space.png", "scene/with space.png"},
        {"with%20escape.png", "scene/with escape.png"},
        {"a+b.png", "scene/a+b.png"},
        {"form+style.png", "scene/form style.png"},
        {"100%.png", "scene/100%.png"},
        {"literal%41.png", "scene/literal%41.png"},
        {R"(maps\\wood.png)", "scene/maps/wood.png"},
        {R"(.\\maps%5Cstone.png)", "scene/maps/stone.png"},
        {"%E2%9D%A4.png", "scene/❤.png"},
        {R"(caf\u00e9.png)", "scene/café.png"},
        {"../textures/up.png", "textures/up.png"},
        {"MAPS/Brick.PNG", "scene/maps/brick.png"},
        {"ÜBER/Стена.png", "scene/über/стена.png"},
        {R"(C:\\Users\\a\\Desktop\\drive.png)", "scene/drive.png"},
        {"/home/a/rooted.png", "scene/rooted.png"},
        {"file:///D:/work/url%20file.png", "scene/textures/url file.png"},
        {"gone/moved.png", "scene/moved.png"},
        {"query.png?v=2", "scene/query.png"},
    };
    for (const auto& [uri, file] : cases) {
        const std::string path = folder.write(file, kPngStart);
        EXPECT_EQ(image(uri), path) << uri;
    }
    EXPECT_THAT(warnings, IsEmpty());
}

TEST_F(SceneResources, PrefersTheExactName) {
    folder.write("scene/A+B.png", kPngStart);
    folder.write("scene/a b.png", kPngStart);
    const std::string exact = folder.write("scene/a+b.png", kPngStart);
    EXPECT_EQ(image("a+b.png"), exact);
}

TEST_F(SceneResources, ReadsPastAByteOrderMarkAndInsideAGlb) {
    const std::string buffer = folder.write("scene/Data.bin", "1234");
    const std::string json = R"({"buffers": [{"uri": "data.BIN"}, {"uri": "data:;base64,AA=="}, {}]})";
    EXPECT_THAT(find("\xEF\xBB\xBF" + json), ElementsAre(Pair("data.BIN", buffer)));
    const std::string header =
        std::string("glTF\2\0\0\0\0\0\0\0", 12) + char(json.size()) + std::string("\0\0\0JSON", 7);
    EXPECT_THAT(find(header + json + "binary chunk", "scene/A.GLB"), ElementsAre(Pair("data.BIN", buffer)));
}

TEST_F(SceneResources, LeavesBrokenDocumentsToTheServer) {
    for (const char* document : {"", "glTF", "[1]", "{", R"({"images": 3, "buffers": [7, {"uri": 1}, {"uri": ""}]})"})
        EXPECT_THAT(find(document), IsEmpty()) << document;
}

TEST_F(SceneResources, FollowsNeitherAbsolutePathsNorUrls) {
    EXPECT_EQ(image(folder.write("elsewhere/photo.png", kPngStart)), "");
    EXPECT_EQ(image("https://example.invalid/far.png"), "");
    EXPECT_THAT(warnings, ElementsAre(HasSubstr("was not fetched")));
}

TEST_F(SceneResources, TakesOnlyAssets) {
    const std::string notes = folder.write("notes.txt", "private");
    folder.write("scene/.hidden", "private");
    folder.write("scene/letter.txt", "private");
    std::filesystem::create_symlink(notes, folder / "scene/link.bin");
    ASSERT_EQ(mkfifo((folder / "scene/pipe.bin").c_str(), 0600), 0);
    EXPECT_EQ(image("../notes.txt"), "");
    EXPECT_THAT(warnings, ElementsAre(HasSubstr("was not uploaded")));
    EXPECT_THAT(find(R"({"buffers": [{"uri": "../notes.txt", "byteLength": 7}, {"uri": "../notes.txt%00.bin"},
                                     {"uri": ".hidden", "byteLength": 7}, {"uri": "link.bin"}, {"uri": "pipe.bin"},
                                     {"uri": "letter.txt", "byteLength": 6}, {"uri": "./letter.txt", "byteLength": 7}]})"),
                IsEmpty());
}

TEST_F(SceneResources, KnowsABufferByItsLength) {
    const std::string buffer = folder.write("scene/mesh.dat", "1234");
    EXPECT_THAT(find(R"({"buffers": [{"uri": "mesh.dat", "byteLength": 4}]})"), ElementsAre(Pair("mesh.dat", buffer)));
}

/// Of UTF-8 text that stays below U+0100.
std::string inLatin1(const std::string& text) {
    std::string bytes;
    for (size_t i = 0; i < text.size(); ++i) {
        const bool twoBytes = (text[i] & 0x80) != 0;
        bytes += twoBytes ? static_cast<char>(text[i] << 6 | (text[i + 1] & 0x3F)) : text[i];
        if (twoBytes) ++i;
    }
    return bytes;
}

std::string savedAs(const std::string& text, const std::string& mark, const std::string& lineEnd) {
    const bool wide = mark.size() == 2;
    std::string lines;
    for (const char letter : wide ? inLatin1(text) : text) lines += letter == '\n' ? lineEnd : std::string(1, letter);
    if (!wide) return mark + lines;
    std::string bytes = mark;
    for (const char letter : lines) bytes += mark[0] == '\xFF' ? std::string{letter, 0} : std::string{0, letter};
    return bytes;
}

// The Python package's tests hold it to the same cases.
TEST(ModelFormats, LeadToTheirFilesHoweverTheyWereSaved) {
    const std::vector<std::pair<std::string, std::string>> ways = {
        {"", "\n"}, {"", "\r"}, {"\xEF\xBB\xBF", "\r\n"}, {"\xFF\xFE", "\r\n"}, {"\xFE\xFF", "\r"}};
    using Files = std::map<std::string, std::string>;
    for (const Json& sample : readJsonFile(SCENE_FILE_CASES)) {
        for (const auto& [mark, lineEnd] : ways) {
            SCOPED_TRACE(sample["about"].get<std::string>() + ", saved with " + printable(mark + lineEnd));
            const Scratch folder;
            for (const auto& [name, text] : sample.value("text", Files()))
                folder.write(name, savedAs(text, mark, lineEnd));
            for (const auto& [name, bytes] : sample.value("bytes", Files())) folder.write(name, inLatin1(bytes));
            for (const Json& name : sample.value("images", Json::array())) folder.write(name, kPngStart);
            auto expected = sample["found"].get<Files>();
            for (auto& [name, file] : expected) file = folder / file;
            int warnings = 0;
            EXPECT_EQ(findSceneResources(folder / sample["scene"].get<std::string>(),
                                         {.onWarning = [&](const std::string&) { ++warnings; }}),
                      expected);
            EXPECT_EQ(warnings, sample.value("warnings", 0));
        }
    }
}

TEST_F(SceneResources, NamesALibraryThatIsDamagedAndFollowsNoLinkToAnotherKindOfFile) {
    folder.write("scene/a.mtl", "\xFF\xFEm");
    EXPECT_THAT([&] { find("mtllib a.mtl", "scene/a.obj"); }, failsSaying("a.mtl' is damaged UTF-16"));
    std::filesystem::create_symlink(folder.write("notes.txt", "private"), folder / "scene/link.mtl");
    EXPECT_THAT(find("mtllib link.mtl", "scene/b.obj"), IsEmpty());
    EXPECT_THAT(find("mtllib " + folder.write("elsewhere/c.mtl", ""), "scene/b.obj"), IsEmpty());
}

}  // namespace
}  // namespace farframe::client
