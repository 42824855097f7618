#include <fnmatch.h>

#include <algorithm>
#include <filesystem>
#include <nlohmann/json.hpp>

#include "client/cli/commands.h"
#include "client/cli/comparison.h"
#include "client/library/error.h"
#include "client/library/internal/pending_folder.h"
#include "client/library/support/files.h"
#include "client/library/support/frame_json.h"
#include "client/library/support/text.h"

namespace farframe::cli {
namespace {

using client::DumpIndex;
using client::Json;

constexpr const char* kDiffIndexName = "diff.json";
constexpr const char* kDiffVersion = "farframe-diff/1";

/// One buffer in the two dumps. Either may lack it.
struct BufferPair {
    const DumpIndex::Entry* first = nullptr;
    const DumpIndex::Entry* second = nullptr;
    std::string name;
    std::string pass;
};

std::string writerOf(const DumpIndex::Entry& entry) {
    const std::string& address = entry.info.address();
    if (const size_t at = address.find('@'); at != std::string::npos) return address.substr(at + 1);
    const auto& versions = entry.info.buffer().versions();
    return versions.empty() ? "" : *versions.rbegin();
}

/// Null unless the dump holds just one buffer that the pass wrote.
const DumpIndex::Entry* soleOutputOf(const DumpIndex& dump, const std::string& pass) {
    if (std::ranges::count(dump.buffers, pass, writerOf) != 1) return nullptr;
    return &*std::ranges::find(dump.buffers, pass, writerOf);
}

/// The same pass's version if there is one: switching a later pass on moves a bare name to another version.
/// It may also rename a pass's output, as anti-aliasing takes the name `final` from tone mapping.
const DumpIndex::Entry* counterpartIn(const DumpIndex& dump, const DumpIndex& home, const DumpIndex::Entry& entry) {
    auto found = std::ranges::find_if(dump.buffers, [&](const DumpIndex::Entry& other) {
        return other.info.buffer().name() == entry.info.buffer().name() && writerOf(other) == writerOf(entry);
    });
    if (found != dump.buffers.end()) return &*found;
    const DumpIndex::Entry* renamed = soleOutputOf(dump, writerOf(entry));
    if (renamed != nullptr && soleOutputOf(home, writerOf(entry)) != nullptr) return renamed;
    found = std::ranges::find(dump.buffers, entry.info.address(), [](auto& other) { return other.info.address(); });
    return found == dump.buffers.end() ? nullptr : &*found;
}

/// Both frames' passes in one order. One that only the second has follows the pass that it follows there.
std::vector<std::string> mergedPasses(const DumpIndex& first, const DumpIndex& second) {
    std::vector<std::string> passes = first.passes;
    auto place = passes.begin();
    for (const std::string& pass : second.passes) {
        const auto known = std::ranges::find(passes, pass);
        place = std::next(known == passes.end() ? passes.insert(place, pass) : known);
    }
    return passes;
}

/// In the order of the passes that wrote them.
std::vector<BufferPair> pairBuffers(const DumpIndex& first, const DumpIndex& second, const DiffOptions& options) {
    std::vector<BufferPair> pairs;
    const auto add = [&](const DumpIndex::Entry* a, const DumpIndex::Entry* b, const DumpIndex::Entry& named) {
        const std::string& name = named.info.address();
        const auto selects = [&](const std::string& pattern) { return fnmatch(pattern.c_str(), name.c_str(), 0) == 0; };
        if (!options.buffers.empty() && std::ranges::none_of(options.buffers, selects)) return;
        if (std::ranges::any_of(pairs, [&](auto& pair) { return pair.first == a && pair.second == b; })) return;
        pairs.push_back({a, b, name, writerOf(named)});
    };
    for (const DumpIndex::Entry& entry : first.buffers) add(&entry, counterpartIn(second, first, entry), entry);
    for (const DumpIndex::Entry& entry : second.buffers) add(counterpartIn(first, second, entry), &entry, entry);
    if (pairs.empty()) client::fail(grpc::NOT_FOUND, "Neither dump holds such a buffer; check --buffers.");

    for (BufferPair& pair : pairs) {
        if (std::ranges::count(pairs, pair.name, &BufferPair::name) > 1 && pair.name.find('@') == std::string::npos)
            pair.name += "@" + pair.pass;
    }
    const std::vector<std::string> passes = mergedPasses(first, second);
    std::ranges::stable_sort(pairs, {}, [&](const BufferPair& pair) { return std::ranges::find(passes, pair.pass); });
    return pairs;
}

Json changedSettings(const DumpIndex& first, const DumpIndex& second) {
    Json changes = Json::object();
    for (const auto& [name, value] : first.settings) {
        const auto other = second.settings.find(name);
        if (other != second.settings.end() && other->second != value)
            changes[name] = Json::array({value, other->second});
    }
    return changes;
}

std::vector<std::string> earlierDiffsFiles(const std::string& folder) {
    const std::string path = folder + "/" + kDiffIndexName;
    std::error_code error;
    if (!std::filesystem::is_regular_file(path, error)) return {};
    const Json index = Json::parse(client::readText(path), nullptr, false);
    if (!index.contains("format") || index["format"] != kDiffVersion) return {};
    std::vector<std::string> files = {kDiffIndexName};
    for (const Json& buffer : index.at("buffers")) {
        if (buffer.contains("picture")) files.push_back(client::fileNameOf(buffer.at("name"), client::DumpFormat::png));
    }
    return files;
}

Json compareBuffers(const BufferPair& pair, const DumpIndex& first, const DumpIndex& second, const DiffOptions& options,
                    std::optional<client::PendingFolder>& pictures) {
    Json result = {{"name", pair.name}, {"pass", pair.pass}, {"differs", true}};
    if (pair.first == nullptr || pair.second == nullptr) {
        result["mismatch"] = pair.first == nullptr ? "only in B" : "only in A";
        return result;
    }
    if (!haveOneShape(pair.first->info, pair.second->info)) {
        result["mismatch"] = "another size or type";
        return result;
    }
    const auto load = [](const DumpIndex& dump, const DumpIndex::Entry& entry) {
        return client::readArray(dump.folder + "/" + entry.file, dump.format, entry.info);
    };
    const Comparison comparison(load(first, *pair.first), load(second, *pair.second), options.tolerance);
    const auto share = static_cast<double>(comparison.texelsOver) / std::max(1.0, 1.0 * comparison.distances.size());
    result["differs"] = share > options.outliers;
    result["texels_over"] = comparison.texelsOver;
    result["share_over"] = share;
    result["largest"] = client::numberToJson(comparison.largest);
    result["mean"] = comparison.mean;
    if (comparison.largest == 0) return result;

    const uint32_t width = comparison.size.width();
    result["largest_at"] = {comparison.worstTexel % width, comparison.worstTexel / width};
    if (pictures) {
        result["picture"] = client::fileNameOf(pair.name, client::DumpFormat::png);
        client::writeArray(pictures->add(result["picture"]), client::DumpFormat::png, comparison.picture());
    }
    return result;
}

std::string formatDiff(const Json& results) {
    Table settings;
    for (const auto& change : results["settings"].items())
        settings.push_back({change.key(), change.value()[0], "->", change.value()[1]});
    Table rows = {{"BUFFER", "PASS", "TEXELS OVER", "MEAN", "LARGEST", "AT"}};
    size_t differing = 0;
    for (const Json& buffer : results["buffers"]) {
        differing += buffer["differs"] == true ? 1 : 0;
        if (buffer.contains("mismatch")) rows.push_back({buffer["name"], buffer["pass"], buffer["mismatch"]});
        if (!buffer.contains("largest_at")) continue;
        const Json& largest = buffer["largest"];
        rows.push_back({buffer["name"], buffer["pass"],
                        fmt::format("{:.3g}%", 100 * buffer["share_over"].get<double>()),
                        fmt::format("{:.3g}", buffer["mean"].get<double>()),
                        largest.is_number() ? fmt::format("{:.3g}", largest.get<double>()) : "inf",
                        buffer["largest_at"][0].dump() + "," + buffer["largest_at"][1].dump()});
    }
    const std::string all = counted(results["buffers"].size(), "buffer");
    const std::string verdict =
        differing > 0
            ? fmt::format("The first pass that differs is {} ({} of {}).",
                          client::quote(results["first_pass"].get<std::string>()), differing, all)
            : fmt::format("The dumps {} ({}).", rows.size() > 1 ? "agree within the tolerance" : "are equal", all);
    return (settings.empty() ? "" : formatTable(settings) + "\n") +
           (rows.size() > 1 ? formatTable(rows, "llrrr") + "\n" : "") + verdict + "\n";
}

}  // namespace

bool diff(const CommonOptions& common, const DiffOptions& options, Console& console) {
    const DumpIndex first = client::readFrameJson(options.first);
    const DumpIndex second = client::readFrameJson(options.second);
    if ((first.format == client::DumpFormat::png) != (second.format == client::DumpFormat::png))
        client::fail(grpc::INVALID_ARGUMENT, "One dump holds previews and the other values; dump both in one format.");
    const std::vector<BufferPair> pairs = pairBuffers(first, second, options);
    std::optional<client::PendingFolder> pictures;
    if (!common.out.empty()) pictures.emplace(common.out, earlierDiffsFiles(common.out));

    Json buffers = Json::array();
    Json firstPass;
    for (const BufferPair& pair : pairs) {
        console.monitor().progress("comparing", buffers.size(), pairs.size());
        buffers.push_back(compareBuffers(pair, first, second, options, pictures));
        if (firstPass.is_null() && buffers.back()["differs"] == true) firstPass = pair.pass;
    }
    const Json results = {{"format", kDiffVersion},
                          {"differs", !firstPass.is_null()},
                          {"first_pass", firstPass},
                          {"settings", changedSettings(first, second)},
                          {"buffers", buffers}};
    if (pictures) {
        client::writeFile(pictures->add(kDiffIndexName), {client::formatJson(results)});
        pictures->commit();
    }
    console.print(common.json ? client::formatJson(results) : formatDiff(results));
    return firstPass.is_null();
}

}  // namespace farframe::cli
