#include "render/scene/edits/names.h"

#include <fmt/format.h>

#include <charconv>
#include <functional>

#include "render/base/error.h"
#include "render/base/text.h"

namespace farframe::render {
namespace {

constexpr size_t kLongestPath = 512;
constexpr size_t kMostSuggestedNames = 20'000;
constexpr size_t kChoicesNamed = 3;

std::optional<uint> wholeNumber(std::string_view text) {
    uint number = 0;
    const auto [end, error] = std::from_chars(text.begin(), text.end(), number);
    return error == std::errc() && end == text.end() ? std::optional(number) : std::nullopt;
}

std::optional<uint> markedIndex(std::string_view key) {
    return key.starts_with('#') ? wholeNumber(key.substr(1)) : std::nullopt;
}

template <typename Index>
std::vector<uint> entriesOf(const Index& index, std::string_view name) {
    const auto found = index.find(name);
    return found != index.end() ? found->second : std::vector<uint>();
}

/// Narrows `choices` to those that are preferred, if any are.
template <typename Test>
void prefer(std::vector<uint>& choices, Test isPreferred) {
    if (std::ranges::any_of(choices, isPreferred)) std::erase_if(choices, std::not_fn(isPreferred));
}

template <typename KeyOf>
std::optional<uint> soleChoice(std::string_view what, std::string_view key, std::span<const uint> choices,
                               KeyOf keyOf) {
    if (choices.size() <= 1) return choices.empty() ? std::nullopt : std::optional(choices[0]);
    std::vector<std::string> keys;
    for (const uint choice : choices.first(std::min(choices.size(), kChoicesNamed))) keys.push_back(keyOf(choice));
    fail(ErrorKind::invalidArgument, "The name {} fits {} {}s; say which, as in {}.", quote(key), choices.size(), what,
         fmt::join(keys, " or "));
}

template <typename Index>
[[noreturn]] void failUnnamed(std::string_view what, std::string_view key, const Index& index) {
    std::vector<std::string> names;
    for (auto entry = index.begin(); entry != index.end() && names.size() < kMostSuggestedNames; ++entry)
        names.emplace_back(entry->first);
    std::ranges::sort(names);
    if (names.empty() || markedIndex(key) || wholeNumber(key))
        fail(ErrorKind::notFound, "The scene has no {} {}; list its nodes to see what it has.", what, quote(key));
    failUnknown(what, key, names);
}

}  // namespace

Names::Names(const Scene& scene, const Parts& parts, std::span<const uint> nodes)
    : scene_(scene),
      parts_(parts),
      findable_(scene.nodes.size()),
      materials_(catalogueOf("material", scene.materials, &Part::materials)),
      lights_(catalogueOf("light", scene.lights, &Part::lights)) {
    for (const uint node : nodes) {
        findable_[node] = true;
        if (!scene.nodes[node].name.empty()) nodes_[scene.nodes[node].name].push_back(node);
    }
    for (const Part& part : parts.added) {
        if (!additions_.try_emplace(part.name, &part).second)
            fail(ErrorKind::invalidArgument, "Two additions are called {}; give each its own name.", quote(part.name));
    }
}

template <typename Things>
Names::Catalogue Names::catalogueOf(std::string_view what, const Things& things, IndexRun Part::* run) const {
    Catalogue catalogue{what, run,
                        parts_.added.empty() ? static_cast<uint>(things.size()) : (parts_.added[0].*run).first};
    for (uint index = 0; index < things.size(); ++index) {
        if (!things[index].name.empty()) catalogue.byName[things[index].name].push_back(index);
    }
    return catalogue;
}

/// `path` is what stands before the node's own name, with its last slash.
bool Names::liesBelow(uint node, std::string_view path, bool directly) const {
    std::optional<uint> above = scene_.nodes[node].parent;
    for (; path.size() > 1 && above; above = scene_.nodes[*above].parent) {
        const std::string step = scene_.nodes[*above].name + '/';
        if (path == step || path.ends_with('/' + step)) {
            path.remove_suffix(step.size());
        } else if (directly) {
            return false;
        }
    }
    return path.empty() || (path == "/" && !above);
}

std::vector<uint> Names::nodesFitting(std::string_view key) const {
    const auto withIndex = [&](uint index) {
        const std::optional<uint> node = parts_.nodeWithId(index + 1);
        return node && findable_[*node] ? std::vector{*node} : std::vector<uint>();
    };
    if (const std::optional<uint> index = markedIndex(key)) return withIndex(*index);

    std::vector<uint> nodes = entriesOf(nodes_, key);
    // Adding a model must not take a name away from what has it.
    prefer(nodes, [&](uint node) { return node < parts_.baseNodes || parts_.partOf(node)->nodes.first == node; });
    // Any slash may be part of a name.
    for (size_t slash = key.rfind('/'); nodes.empty() && slash != std::string_view::npos;
         slash = key.substr(0, slash).rfind('/')) {
        const std::string_view path = key.substr(0, slash + 1);
        nodes = entriesOf(nodes_, key.substr(slash + 1));
        std::erase_if(nodes, [&](uint node) { return !liesBelow(node, path, false); });
        prefer(nodes, [&](uint node) { return liesBelow(node, path, true); });
    }
    const std::optional<uint> index = wholeNumber(key);
    return nodes.empty() && index ? withIndex(*index) : nodes;
}

std::optional<uint> Names::findNode(std::string_view key) const {
    return soleChoice("node", key, nodesFitting(key), [&](uint node) {
        return fmt::format("'#{}' for {}", parts_.idOf(node) - 1, quote(pathOf(node)));
    });
}

uint Names::node(std::string_view key) const {
    if (const std::optional<uint> found = findNode(key)) return *found;
    failUnnamed("node", key, nodes_);
}

std::optional<uint> Names::find(const Catalogue& catalogue, std::string_view key) const {
    const auto within = [&](IndexRun run, std::string_view name) {
        std::vector<uint> found = markedIndex(name) ? std::vector<uint>() : entriesOf(catalogue.byName, name);
        std::erase_if(found, [&](uint index) { return index - run.first >= run.count; });
        const std::optional<uint> index = markedIndex(name) ? markedIndex(name) : wholeNumber(name);
        if (found.empty() && index && *index < run.count) found.push_back(run.first + *index);
        return found;
    };
    std::vector<uint> found = within({0, catalogue.baseCount}, key);
    for (size_t slash = key.find('/'); found.empty() && slash != std::string_view::npos;
         slash = key.find('/', slash + 1)) {
        if (const auto part = additions_.find(key.substr(0, slash)); part != additions_.end())
            found = within(part->second->*catalogue.run, key.substr(slash + 1));
    }
    if (found.empty()) found = entriesOf(catalogue.byName, key);
    return soleChoice(catalogue.what, key, found, [&](uint index) { return quote(keyOf(catalogue, index)); });
}

uint Names::material(std::string_view key) const {
    if (const std::optional<uint> found = find(materials_, key)) return *found;
    failUnnamed("material", key, materials_.byName);
}

uint Names::light(std::string_view key) const {
    if (const std::optional<uint> found = find(lights_, key)) return *found;
    if (const std::optional<uint> holder = findNode(key); holder && scene_.nodes[*holder].light)
        return *scene_.nodes[*holder].light;
    failUnnamed("light", key, lights_.byName);
}

std::string Names::keyOf(const Catalogue& catalogue, uint index) const {
    const auto firstOf = [&](const Part& part) { return (part.*catalogue.run).first; };
    const auto after = std::ranges::upper_bound(parts_.added, index, {}, firstOf);
    const Part* part = after == parts_.added.begin() ? nullptr : &*std::prev(after);
    const IndexRun run = part != nullptr ? part->*catalogue.run : IndexRun{0, catalogue.baseCount};
    const std::string& name = &catalogue == &lights_ ? scene_.lights[index].name : scene_.materials[index].name;
    const auto isInRun = [&](uint other) { return other - run.first < run.count; };
    const bool nameFits = !markedIndex(name) && std::ranges::count_if(entriesOf(catalogue.byName, name), isInRun) == 1;
    return (part != nullptr ? part->name + '/' : "") + (nameFits ? name : fmt::format("#{}", index - run.first));
}

std::string Names::keyOfMaterial(uint index) const {
    return keyOf(materials_, index);
}

std::string Names::keyOfLight(uint index) const {
    return keyOf(lights_, index);
}

std::string Names::pathOf(uint node) const {
    std::string path;
    for (std::optional<uint> step = node; step; step = scene_.nodes[*step].parent) {
        if (path.size() > kLongestPath) return path.substr(1);
        path.insert(0, '/' + scene_.nodes[*step].name);
    }
    return path;
}

}  // namespace farframe::render
