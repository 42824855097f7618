#pragma once

#include <span>
#include <string_view>
#include <unordered_map>

#include "render/scene/edits/parts.h"
#include "render/scene/scene.h"

namespace farframe::render {

/// Finds what a key of Edits stands for. A key that fits nothing, or several things, is an error that says so.
class Names {
public:
    /// Only `nodes` can be found. `scene` and `parts` must outlive this.
    Names(const Scene& scene, const Parts& parts, std::span<const uint> nodes);

    uint node(std::string_view key) const;
    /// Unset if nothing fits.
    std::optional<uint> findNode(std::string_view key) const;
    uint material(std::string_view key) const;
    uint light(std::string_view key) const;

    // Keys that always fit.
    std::string keyOfMaterial(uint index) const;
    std::string keyOfLight(uint index) const;
    /// The names from its root down, or the last of them.
    std::string pathOf(uint node) const;

private:
    using Index = std::unordered_map<std::string_view, std::vector<uint>>;

    /// Materials or lights.
    struct Catalogue {
        std::string_view what;
        IndexRun Part::* run = nullptr;
        uint baseCount = 0;
        Index byName;
    };

    template <typename Things>
    Catalogue catalogueOf(std::string_view what, const Things& things, IndexRun Part::* run) const;
    std::optional<uint> find(const Catalogue& catalogue, std::string_view key) const;
    std::string keyOf(const Catalogue& catalogue, uint index) const;
    std::vector<uint> nodesFitting(std::string_view key) const;
    bool liesBelow(uint node, std::string_view path, bool directly) const;

    const Scene& scene_;
    const Parts& parts_;
    std::vector<bool> findable_;
    Index nodes_;
    std::unordered_map<std::string_view, const Part*> additions_;
    Catalogue materials_;
    Catalogue lights_;
};

}  // namespace farframe::render
