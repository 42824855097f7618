#pragma once

#include <map>
#include <set>

#include "client/library/connection.h"
#include "client/viewer/model/request.h"
#include "client/viewer/model/tasks.h"

namespace farframe::viewer {

/// The scene's nodes, as far as they have been looked at, and the one that is selected. Selecting, hiding and
/// isolating are edits of the request's view.
class NodeTree {
public:
    struct Row {
        /// Null in a row that stands for `unlisted` more children of `parent`.
        const v1::Node* node = nullptr;
        int depth = 0;
        uint32_t parent = 0;
        uint32_t unlisted = 0;
    };

    NodeTree(client::Connection& connection, Request& request, Tasks& tasks)
        : connection_(connection), request_(request), tasks_(tasks) {}

    /// Once a turn. Another scene starts the tree anew.
    void follow(double seconds);

    /// The open part of the tree, or the matches if there is a `search`. It fetches what is missing for a later turn.
    /// The rows are good until the tasks are polled.
    std::vector<Row> rows(const std::string& search);
    bool isOpen(uint32_t id) const { return open_.contains(id); }
    void toggleOpen(uint32_t id);
    void listMore(const Row& row);
    /// Whether the rows are all that there will be.
    bool settled() const { return !fetching_; }
    const std::string& failure() const { return failure_; }

    /// Outlines the node, and opens the way to it. 0 selects none.
    void select(uint32_t id);
    uint32_t selectedId() const { return selectedId_; }
    /// Null if there is none, and until the server has described it.
    const v1::Node* selected() const { return line_.empty() ? nullptr : &line_.back(); }

    void toggleVisible(const v1::Node& node);
    /// Hides all but the selected node. The next time, it is `showAll`.
    void toggleIsolation();
    bool isolating() const { return isolatedId_ != 0 && isolatedId_ == selectedId_; }
    /// Takes back all hiding and isolating that was done here.
    void showAll();
    /// Passes on the selected node with its bounds at this moment.
    void measureSelected(const std::function<void(const v1::Node&)>& then);

private:
    static constexpr uint32_t kPageSize = 500;
    /// Stands for the search's matches, where a parent's ID would be.
    static constexpr uint32_t kMatches = UINT32_MAX;

    struct Listing {
        v1::ListNodesResponse::Page page;
        uint32_t wanted = kPageSize;
        bool current = false;
    };

    v1::ListNodesRequest query() const;
    void fetch(uint32_t parent);
    void addRows(std::vector<Row>& rows, uint32_t parent, int depth);
    v1::Edits& changeVisibility();

    client::Connection& connection_;
    Request& request_;
    Tasks& tasks_;

    v1::SceneSource scene_;
    std::string subscene_;
    v1::Edits original_;
    double seconds_ = 0;

    std::map<uint32_t, Listing> listings_;  // by parent
    std::set<uint32_t> open_;
    std::string search_;
    std::string failure_;
    bool fetching_ = false;
    // An answer that was asked for before the last such change is out of date.
    uint64_t listChanges_ = 0;
    uint64_t selections_ = 0;

    uint32_t selectedId_ = 0;
    uint32_t isolatedId_ = 0;
    std::vector<v1::Node> line_;  // from a root down to the selected node
    bool following_ = false;
};

}  // namespace farframe::viewer
