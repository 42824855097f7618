#include "client/viewer/model/node_edits.h"

#include <algorithm>

#include "client/library/edits.h"

namespace farframe::viewer {
namespace {

/// An entry that is left empty goes.
template <typename Change>
void changeEachNode(v1::Edits& edits, const Change& change) {
    auto& nodes = *edits.mutable_nodes();
    for (auto entry = nodes.begin(); entry != nodes.end();) {
        change(entry->second);
        entry = entry->second.ByteSizeLong() == 0 ? nodes.erase(entry) : std::next(entry);
    }
}

}  // namespace

void outlineOnly(v1::Edits& edits, uint32_t id) {
    changeEachNode(edits, [](v1::NodeEdit& edit) { edit.clear_outlined(); });
    if (id != 0) (*edits.mutable_nodes())[client::keyOfNode(id)].set_outlined(true);
}

bool isVisible(const v1::Edits& edits, const v1::Node& node) {
    const auto edit = edits.nodes().find(client::keyOfNode(node.id()));
    return edit != edits.nodes().end() && edit->second.has_visible() ? edit->second.visible() : node.visible();
}

void setVisible(v1::Edits& edits, uint32_t id, bool visible) {
    (*edits.mutable_nodes())[client::keyOfNode(id)].set_visible(visible);
}

void isolate(v1::Edits& edits, std::span<const v1::Node> line, std::span<const v1::Node> siblings) {
    for (const v1::Node& node : siblings) {
        if (node.has_bounds_min() && std::ranges::count(line, node.id(), &v1::Node::id) == 0)
            setVisible(edits, node.id(), false);
    }
    for (const v1::Node& node : line) {
        if (!isVisible(edits, node)) setVisible(edits, node.id(), true);
    }
}

void restoreVisibility(v1::Edits& edits, const v1::Edits& original) {
    changeEachNode(edits, [](v1::NodeEdit& edit) { edit.clear_visible(); });
    for (const auto& [key, edit] : original.nodes()) {
        if (edit.has_visible()) (*edits.mutable_nodes())[key].set_visible(edit.visible());
    }
}

}  // namespace farframe::viewer
