#include "client/viewer/model/node_tree.h"

#include <algorithm>

#include "client/library/edits.h"
#include "client/viewer/model/node_edits.h"

namespace farframe::viewer {
namespace {

/// Deeper nodes are found by searching.
constexpr int kDeepestRow = 200;

v1::Node nodeWithId(client::Connection& connection, v1::ListNodesRequest& query, uint32_t id,
                    const client::Monitor& monitor) {
    query.set_key(client::keyOfNode(id));
    const v1::ListNodesResponse::Page page = connection.listNodes(query, monitor);
    return page.nodes().empty() ? v1::Node() : page.nodes(0);
}

std::vector<v1::Node> lineTo(client::Connection& connection, v1::ListNodesRequest query, uint32_t id,
                             const client::Monitor& monitor) {
    std::vector<v1::Node> line;
    for (; id != 0; id = line.back().parent_id()) line.push_back(nodeWithId(connection, query, id, monitor));
    std::ranges::reverse(line);
    return line;
}

}  // namespace

void NodeTree::follow(double seconds) {
    seconds_ = seconds;
    const v1::View& view = request_.view;
    if (std::exchange(following_, true) && same(scene_, view.scene()) && subscene_ == view.subscene()) return;
    scene_ = view.scene();
    subscene_ = view.subscene();
    original_ = view.edits();
    listings_.clear();
    open_.clear();
    line_.clear();
    selectedId_ = isolatedId_ = 0;
    ++listChanges_;
    ++selections_;
}

v1::ListNodesRequest NodeTree::query() const {
    v1::ListNodesRequest query;
    *query.mutable_view() = request_.view;
    query.mutable_view()->mutable_playback()->set_time_seconds(seconds_);
    return query;
}

std::vector<NodeTree::Row> NodeTree::rows(const std::string& search) {
    if (std::exchange(search_, search) != search) {
        listings_[kMatches].wanted = kPageSize;
        listings_[kMatches].current = false;
        ++listChanges_;
    }
    std::vector<Row> rows;
    addRows(rows, search.empty() ? 0 : kMatches, 0);
    return rows;
}

void NodeTree::addRows(std::vector<Row>& rows, uint32_t parent, int depth) {
    const Listing& listing = listings_[parent];
    if (!listing.current) fetch(parent);
    const auto add = [&](const v1::Node& node) {
        rows.push_back({&node, depth, parent});
        if (parent != kMatches && isOpen(node.id()) && depth < kDeepestRow) addRows(rows, node.id(), depth + 1);
    };
    const auto& nodes = listing.page.nodes();
    std::ranges::for_each(nodes, add);
    if (listing.page.total() <= static_cast<uint32_t>(nodes.size())) return;

    rows.push_back({nullptr, depth, parent, listing.page.total() - nodes.size()});
    // The way to the selected node is shown even where it leads through those that are not listed.
    const auto onLine = std::ranges::find(line_, parent, &v1::Node::parent_id);
    if (onLine != line_.end() && std::ranges::count(nodes, onLine->id(), &v1::Node::id) == 0) add(*onLine);
}

void NodeTree::fetch(uint32_t parent) {
    if (std::exchange(fetching_, true)) return;
    v1::ListNodesRequest request = query();
    if (parent == kMatches) {
        request.set_search(search_);
    } else {
        request.set_parent_id(parent);
    }
    request.set_count(listings_[parent].wanted);
    const auto answer = [this, parent, asked = listChanges_](const v1::ListNodesResponse::Page& page,
                                                             const std::string& failure) {
        fetching_ = false;
        if (asked != listChanges_) return;
        listings_[parent].page = page;
        listings_[parent].current = true;
        failure_ = failure;
    };
    tasks_.start(
        "",
        [this, request, answer](const client::Monitor& monitor) {
            return [answer, page = connection_.listNodes(request, monitor)] { answer(page, ""); };
        },
        [answer](const std::string& failure) { answer({}, failure); });
}

void NodeTree::toggleOpen(uint32_t id) {
    if (open_.erase(id) == 0) open_.insert(id);
}

void NodeTree::listMore(const Row& row) {
    listings_[row.parent].wanted *= 2;
    listings_[row.parent].current = false;
    ++listChanges_;
}

void NodeTree::select(uint32_t id) {
    const uint64_t selection = ++selections_;
    outlineOnly(*request_.view.mutable_edits(), id);
    if (std::exchange(selectedId_, id) != id) line_.clear();
    if (id == 0) return;
    tasks_.start("", [this, id, selection, request = query()](const client::Monitor& monitor) {
        return [this, selection, line = lineTo(connection_, request, id, monitor)] {
            if (selection != selections_) return;
            line_ = line;
            for (const v1::Node& node : line_) open_.insert(node.parent_id());
        };
    });
}

/// What is listed stays on show until it has been fetched again.
v1::Edits& NodeTree::changeVisibility() {
    for (auto& [parent, listing] : listings_) listing.current = false;
    ++listChanges_;
    return *request_.view.mutable_edits();
}

void NodeTree::toggleVisible(const v1::Node& node) {
    setVisible(changeVisibility(), node.id(), !isVisible(request_.view.edits(), node));
}

void NodeTree::toggleIsolation() {
    if (isolating()) return showAll();
    if (line_.empty()) return;
    tasks_.start("", [this, line = line_, asked = query(), selection = selections_](const client::Monitor& monitor) {
        v1::ListNodesRequest request = asked;
        std::vector<v1::Node> siblings;
        for (const v1::Node& node : line) {
            request.set_parent_id(node.parent_id());
            v1::ListNodesResponse::Page page = connection_.listNodes(request, monitor);
            std::ranges::move(*page.mutable_nodes(), std::back_inserter(siblings));
        }
        return [this, selection, line, siblings = std::move(siblings)] {
            if (selection != selections_) return;
            isolate(changeVisibility(), line, siblings);
            isolatedId_ = selectedId_;
        };
    });
}

void NodeTree::showAll() {
    restoreVisibility(changeVisibility(), original_);
    isolatedId_ = 0;
    if (selectedId_ != 0) select(selectedId_);
}

void NodeTree::measureSelected(const std::function<void(const v1::Node&)>& then) {
    if (selectedId_ == 0) return;
    tasks_.start("", [this, then, id = selectedId_, asked = query()](const client::Monitor& monitor) {
        v1::ListNodesRequest request = asked;
        return [this, then, id, node = nodeWithId(connection_, request, id, monitor)] {
            if (id == selectedId_) then(node);
        };
    });
}

}  // namespace farframe::viewer
