#include "tests/render/scene/import/mutation.h"

#include <rapidcheck.h>

#include <random>

#include "tests/render/scene/import/expectations.h"
#include "tests/render/scene/import/scene_invariants.h"

namespace farframe::test {
namespace {

/// Whether the file was accepted. Anything but a sound scene or a one-line Error escapes as an exception.
bool importsSoundlyOrFailsClearly(const File& file, bool keepBlockCompression = false) {
    try {
        checkInvariants(render::importGltf("mutant.glb", file, {}, {.keepBlockCompression = keepBlockCompression}));
        return true;
    } catch (const render::Error& error) {
        const std::string message = error.what();
        const bool namesRemedy = message.find("; ") != std::string::npos;
        if (error.kind() == ErrorKind::outOfMemory || !namesRemedy || !message.ends_with('.') ||
            message.find('\n') != std::string::npos)
            throw;
        return false;
    }
}

TEST(Mutation, TheSamplesImportWithoutWarnings) {
    for (const GltfBuilder& sample : sampleFiles()) EXPECT_EQ(sample.import().warnings, std::vector<std::string>());
}

TEST(Mutation, EachMutantIsASoundSceneOrAClearError) {
    // RC_PARAMS="seed=7 max_success=100000" searches further.
    setenv("RC_PARAMS", "seed=1 max_success=2000", 0);
    int accepted = 0, refused = 0;
    EXPECT_TRUE(rc::check([&] {
        const GltfBuilder& sample = sampleFiles()[*rc::gen::inRange<size_t>(0, sampleFiles().size()).as("sample")];
        const size_t faults = *rc::gen::inRange<size_t>(1, 5);
        const auto seeds =
            *rc::gen::container<std::vector<uint32_t>>(faults, rc::gen::resize(100, rc::gen::arbitrary<uint32_t>()));
        ++(importsSoundlyOrFailsClearly(mutated(sample, seeds), *rc::gen::arbitrary<bool>()) ? accepted : refused);
    }));
    EXPECT_GT(accepted, refused / 5) << "too few mutants get past the checks to test what lies behind them";
    EXPECT_GT(refused, accepted / 5);
}

TEST(Mutation, EveryTruncationIsRefused) {
    const File whole = sampleFiles()[0].glb();
    for (size_t size = 0; size < whole.size(); ++size)
        EXPECT_FALSE(importsSoundlyOrFailsClearly({whole.begin(), whole.begin() + size})) << size;
}

TEST(Mutation, DamageToTheContainerOrTheJsonTextIsSurvived) {
    std::minstd_rand random(1);
    const File whole = sampleFiles()[0].glb();
    for (size_t attempt = 0; attempt < 600; ++attempt) {
        File file = whole;
        file[random() % (attempt % 2 == 0 ? 20 : file.size())] = static_cast<std::byte>(random());
        EXPECT_NO_THROW(importsSoundlyOrFailsClearly(file)) << attempt;
    }
}

}  // namespace
}  // namespace farframe::test
