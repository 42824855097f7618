#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <nlohmann/json.hpp>
#include <ranges>
#include <set>

#include "client/cli/commands.h"
#include "client/library/support/json.h"
#include "client/library/support/text.h"

namespace farframe::cli {
namespace {

using NodeList = google::protobuf::RepeatedPtrField<v1::Node>;

std::string contentOf(const v1::Node& node) {
    std::vector<std::string> parts;
    if (node.has_mesh()) parts.push_back(fmt::format("mesh ({})", fmt::join(node.materials(), ", ")));
    if (node.has_light()) parts.push_back(fmt::format("light ({})", node.light()));
    if (node.has_camera()) parts.emplace_back("camera");
    if (node.label() != 0) parts.push_back(fmt::format("label {}", node.label()));
    if (!node.shown()) parts.emplace_back("hidden");
    return fmt::to_string(fmt::join(parts, ", "));
}

std::vector<std::string> rowOf(const v1::Node& node, const std::string& title) {
    const auto& world = node.world_from_node();
    const v1::Vec3& min = node.bounds_min();
    const v1::Vec3& max = node.bounds_max();
    return {std::to_string(node.id()), title,
            world.size() == 16 ? fmt::format("{:.4g},{:.4g},{:.4g}", world[3], world[7], world[11]) : "",
            node.has_bounds_min()
                ? fmt::format("{:.3g} x {:.3g} x {:.3g}", max.x() - min.x(), max.y() - min.y(), max.z() - min.z())
                : "",
            contentOf(node)};
}

/// Each node goes under its parent. One whose parent is not listed starts a tree, and goes by its path.
std::string formatTree(const NodeList& nodes) {
    constexpr size_t kDeepestIndent = 32;
    std::set<uint32_t> listed;
    std::map<uint32_t, std::vector<const v1::Node*>> childrenOf;
    for (const v1::Node& node : nodes) {
        childrenOf[listed.contains(node.parent_id()) ? node.parent_id() : 0].push_back(&node);
        listed.insert(node.id());
    }
    std::vector<std::pair<const v1::Node*, size_t>> waiting;
    const auto queueChildren = [&](uint32_t id, size_t depth) {
        const std::vector<const v1::Node*> children = std::move(childrenOf[id]);
        for (const v1::Node* child : std::views::reverse(children)) waiting.emplace_back(child, depth);
    };
    Table rows = {{"ID", "NODE", "POSITION", "EXTENT", "HOLDS"}};
    for (queueChildren(0, 0); !waiting.empty();) {
        const auto [node, depth] = waiting.back();
        waiting.pop_back();
        const std::string name = node->name().empty() ? fmt::format("#{}", node->id() - 1) : node->name();
        const bool orphan = depth == 0 && node->parent_id() != 0;
        rows.push_back(
            rowOf(*node, orphan ? node->path() : std::string(2 * std::min(depth, kDeepestIndent), ' ') + name));
        queueChildren(node->id(), depth + 1);
    }
    return formatTable(rows, "r");
}

}  // namespace

void listNodes(const CommonOptions& common, const NodesOptions& options, Console& console) {
    client::Connection connection(common.connection);
    v1::ListNodesRequest request;
    *request.mutable_view() = client::openView(connection, common.view, console.monitor());
    if (options.key) request.set_key(client::asUtf8(*options.key));
    if (options.search) request.set_search(client::asUtf8(*options.search));
    request.set_first(options.first);
    request.set_count(options.count);
    const v1::ListNodesResponse::Page page = connection.listNodes(request, console.monitor());
    if (common.json) return console.print(client::formatJson(client::toJson(page)["nodes"]));
    if (!page.nodes().empty()) console.print(formatTree(page.nodes()));
    if (page.nodes().empty() || page.total() != static_cast<uint32_t>(page.nodes_size()))
        console.say(fmt::format("Listed {} of {}.", page.nodes_size(), counted(page.total(), "node")));
}

}  // namespace farframe::cli
