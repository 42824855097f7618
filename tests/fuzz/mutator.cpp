// A changed byte seldom leaves JSON valid, so half of a glTF or GLB file's mutations change one of its values instead.

#include <algorithm>
#include <cstdint>
#include <cstring>

#include "tests/render/scene/import/json_mutation.h"

extern "C" size_t LLVMFuzzerMutate(uint8_t* data, size_t size, size_t mostSize);

namespace farframe::test {
namespace {

std::string withJsonMutated(std::string file, std::minstd_rand& random) {
    if (file.starts_with('{')) mutateJson(file, random);
    constexpr size_t kFileLengthAt = 8, kJsonLengthAt = 12, kJsonAt = 20;
    if (!file.starts_with("glTF") || file.size() < kJsonAt) return file;

    uint32_t length = 0;
    std::memcpy(&length, &file[kJsonLengthAt], sizeof length);
    std::string json = file.substr(kJsonAt, length);
    mutateJson(json, random);
    json.append(-json.size() % 4, ' ');
    file.replace(kJsonAt, length, json);
    for (const auto& [at, value] :
         {std::pair<size_t, uint32_t>(kFileLengthAt, file.size()), {kJsonLengthAt, json.size()}})
        std::memcpy(&file[at], &value, sizeof value);
    return file;
}

}  // namespace
}  // namespace farframe::test

extern "C" size_t LLVMFuzzerCustomMutator(uint8_t* data, size_t size, size_t mostSize, unsigned seed) {
    if (seed % 2 == 0) {
        std::minstd_rand random(seed);
        const std::string file(data, data + size), mutant = farframe::test::withJsonMutated(file, random);
        if (mutant != file && mutant.size() <= mostSize) return std::ranges::copy(mutant, data).out - data;
    }
    return LLVMFuzzerMutate(data, size, mostSize);
}
