#include "client/library/edits.h"

#include <fmt/core.h>

namespace farframe::client {
namespace {

template <typename Entries>
void applyEntries(Entries& entries, const Entries& changes) {
    for (const auto& [key, change] : changes) {
        if (change.ByteSizeLong() == 0) {
            entries.erase(key);
        } else {
            entries[key] = change;
        }
    }
}

/// Equal entries may have their maps in different orders, and then count as changed, which does no harm.
template <typename Entries>
void listChanges(Entries& changes, const Entries& from, const Entries& to) {
    for (const auto& [key, entry] : from) {
        if (!to.contains(key)) changes[key];
    }
    for (const auto& [key, entry] : to) {
        if (!from.contains(key) || from.at(key).SerializeAsString() != entry.SerializeAsString()) changes[key] = entry;
    }
}

}  // namespace

std::string keyOfNode(uint32_t id) {
    return fmt::format("#{}", id - 1);
}

void applyEdits(v1::Edits& edits, const v1::Edits& changes) {
    applyEntries(*edits.mutable_additions(), changes.additions());
    applyEntries(*edits.mutable_nodes(), changes.nodes());
    applyEntries(*edits.mutable_materials(), changes.materials());
    applyEntries(*edits.mutable_lights(), changes.lights());
}

v1::Edits editsBetween(const v1::Edits& from, const v1::Edits& to) {
    v1::Edits changes;
    listChanges(*changes.mutable_additions(), from.additions(), to.additions());
    listChanges(*changes.mutable_nodes(), from.nodes(), to.nodes());
    listChanges(*changes.mutable_materials(), from.materials(), to.materials());
    listChanges(*changes.mutable_lights(), from.lights(), to.lights());
    return changes;
}

void applyItem(v1::View& view, const v1::DumpManyRequest::Item& item) {
    if (item.has_camera()) *view.mutable_camera() = item.camera();
    if (item.has_time_seconds()) view.mutable_playback()->set_time_seconds(item.time_seconds());
    if (item.has_edits()) applyEdits(*view.mutable_edits(), item.edits());
}

}  // namespace farframe::client
