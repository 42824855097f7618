#include "server/scenes/file_store.h"

#include <sys/resource.h>

#include <csignal>

#include "tests/server/support/expect_failure.h"
#include "tests/server/support/temporary_folder.h"

namespace farframe::server::test {
namespace {

constexpr size_t kFileBytes = 8192;

class FileStoreTest : public testing::Test {
protected:
    static std::string contentOf(char letter) {
        std::string content(kFileBytes, letter);
        return content;
    }
    static std::string hashOf(char letter) { return sha256(contentOf(letter)); }

    void put(char letter) {
        FileStore::Upload upload(store, "ann", hashOf(letter), kFileBytes);
        upload.append(contentOf(letter));
        upload.commit();
    }

    std::string stored() const {
        std::string letters;
        for (const char letter : std::string("abcde")) {
            if (std::filesystem::exists(folder.path() + "/v1/ann/" + hashOf(letter))) letters += letter;
        }
        return letters;
    }

    TemporaryFolder folder;
    FileStore store{folder.path(), 3 * kFileBytes};
};

TEST_F(FileStoreTest, GivesAFileBackToItsOwnerAlone) {
    EXPECT_EQ(sha256("abc"), "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");
    put('a');
    const File file = store.open("ann", hashOf('a'));
    EXPECT_EQ(test::contentOf(fmt::format("/proc/self/fd/{}", file.get())), contentOf('a'));
    EXPECT_EQ(write(file.get(), "b", 1), -1);
    EXPECT_TRUE(store.touch("ann", hashOf('a')));
    EXPECT_FALSE(store.touch("bob", hashOf('a')));
}

TEST_F(FileStoreTest, TakesNothingButAHashAsAName) {
    for (const std::string& name : {std::string("../locks"), std::string(), std::string(64, 'A')}) {
        EXPECT_FAILURE(store.touch("ann", name), INVALID_ARGUMENT, "not a SHA-256");
        EXPECT_FAILURE(FileStore::Upload(store, "ann", name, 1), INVALID_ARGUMENT, "not a SHA-256");
    }
}

TEST_F(FileStoreTest, KeepsNothingOfAWrongUpload) {
    const auto send = [&](const std::string& content) {
        FileStore::Upload upload(store, "ann", hashOf('a'), kFileBytes);
        upload.append(content);
        upload.commit();
    };
    EXPECT_FAILURE(send("a"), INVALID_ARGUMENT, "short");
    EXPECT_FAILURE(send(contentOf('a') + "a"), INVALID_ARGUMENT, "longer");
    EXPECT_FAILURE(send(contentOf('b')), INVALID_ARGUMENT, "SHA-256");
    EXPECT_EQ(stored(), "");
    EXPECT_EQ(folder.countParts(), 0);
}

TEST_F(FileStoreTest, EvictsTheLeastRecentlyUsed) {
    for (const char letter : {'a', 'b', 'c'}) put(letter);
    store.touch("ann", hashOf('a'));
    put('d');
    EXPECT_EQ(stored(), "acd");
}

TEST_F(FileStoreTest, NeverEvictsWhatAnyServerHasInUse) {
    for (const char letter : {'a', 'b', 'c'}) put(letter);
    const FileStore other(folder.path(), 3 * kFileBytes);
    std::optional<FileStore::Lease> lease(other);
    lease->add(hashOf('a'));
    put('d');
    EXPECT_EQ(stored(), "acd");

    lease->add(hashOf('c'));
    lease->add(hashOf('d'));
    EXPECT_FAILURE(put('e'), RESOURCE_EXHAUSTED, "--max-store-size");
    lease.reset();
    put('e');
    EXPECT_EQ(stored(), "cde");
}

TEST_F(FileStoreTest, EvictsNothingForAFileThatCouldNeverFit) {
    put('a');
    EXPECT_FAILURE(FileStore::Upload(store, "ann", hashOf('b'), 4 * kFileBytes), RESOURCE_EXHAUSTED, "no room");
    EXPECT_EQ(stored(), "a");
}

TEST_F(FileStoreTest, SweepsUpAfterAKillButLeavesRunningUploads) {
    const auto killedMidway = [&] {
        FileStore::Upload upload(store, "ann", hashOf('a'), kFileBytes);
        upload.append("aaa");
        std::raise(SIGKILL);
    };
    EXPECT_EXIT(killedMidway(), testing::KilledBySignal(SIGKILL), "");
    FileStore::Upload running(store, "ann", hashOf('b'), kFileBytes);
    EXPECT_EQ(folder.countParts(), 2);

    const FileStore restarted(folder.path(), 3 * kFileBytes);
    EXPECT_EQ(folder.countParts(), 1);
    running.append(contentOf('b'));
    running.commit();
    EXPECT_EQ(stored(), "b");
}

TEST_F(FileStoreTest, StaysWholeWhenTheDiskIsFull) {
    put('a');
    rlimit usual{};
    getrlimit(RLIMIT_FSIZE, &usual);
    const rlimit tight{kFileBytes / 2, usual.rlim_max};
    std::signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &tight);
    const testing::AssertionResult refused = failsWith(Code::RESOURCE_EXHAUSTED, "is full", [&] { put('b'); });
    setrlimit(RLIMIT_FSIZE, &usual);

    EXPECT_TRUE(refused);
    EXPECT_EQ(folder.countParts(), 0);
    put('c');
    EXPECT_EQ(stored(), "ac");
}

TEST_F(FileStoreTest, GoesOnWhenItsFolderIsCleared) {
    put('a');
    std::filesystem::remove_all(folder.path());
    put('b');
    EXPECT_EQ(stored(), "b");
}

}  // namespace
}  // namespace farframe::server::test
