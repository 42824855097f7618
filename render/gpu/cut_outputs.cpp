#include "render/gpu/cut_outputs.h"

#include <spirv_cross_c.h>

#include <algorithm>
#include <set>

namespace farframe::render::gpu {
namespace {

constexpr size_t kSpirvHeaderWords = 5;

using Instruction = std::span<const uint32_t>;

uint32_t opcodeOf(Instruction words) {
    return words[0] & SpvOpCodeMask;
}

std::vector<Instruction> instructionsOf(std::span<const uint32_t> spirv) {
    std::vector<Instruction> instructions;
    for (size_t at = kSpirvHeaderWords; at < spirv.size(); at += instructions.back().size())
        instructions.push_back(spirv.subspan(at, spirv[at] >> SpvWordCountShift));
    return instructions;
}

std::set<uint32_t> outputsAt(std::span<const Instruction> instructions, uint32_t locations) {
    std::set<uint32_t> located, outputs;
    for (const Instruction words : instructions) {
        const uint32_t opcode = opcodeOf(words);
        if (opcode == SpvOpDecorate && words[2] == SpvDecorationLocation && (locations >> words[3] & 1) != 0)
            located.insert(words[1]);
        if (opcode == SpvOpVariable && words[3] == SpvStorageClassOutput && located.contains(words[2]))
            outputs.insert(words[2]);
    }
    return outputs;
}

}  // namespace

std::vector<uint32_t> cutOutputs(std::span<const uint32_t> spirv, uint32_t locations) {
    const std::vector<Instruction> instructions = instructionsOf(spirv);
    const std::set<uint32_t> outputs = outputsAt(instructions, locations);
    const auto isKept = [&](uint32_t id) { return !outputs.contains(id); };

    std::vector<uint32_t> kept(spirv.begin(), spirv.begin() + kSpirvHeaderWords);
    for (const Instruction words : instructions) {
        const uint32_t opcode = opcodeOf(words);
        if (opcode == SpvOpVariable && !isKept(words[2])) continue;
        if ((opcode == SpvOpName || opcode == SpvOpDecorate || opcode == SpvOpStore) && !isKept(words[1])) continue;

        // An entry point's variables follow its model, its ID, and "main" in two words.
        const size_t start = kept.size(), variables = opcode == SpvOpEntryPoint ? 5 : words.size();
        std::ranges::copy(words.first(variables), std::back_inserter(kept));
        std::ranges::copy_if(words.subspan(variables), std::back_inserter(kept), isKept);
        kept[start] = (kept.size() - start) << SpvWordCountShift | opcode;
    }
    return kept;
}

}  // namespace farframe::render::gpu
