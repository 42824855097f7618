#pragma once

#include <memory>

#include "render/scene/edits/edits.h"
#include "render/scene/edits/names.h"

namespace farframe::render {

/// A scene with a view's additions in it, as if one file held them all. Each addition has nodes, meshes and materials
/// of its own, after the base's. Vertices and texels are only viewed, and each model's textures come once.
class Assembly {
public:
    using Data = std::shared_ptr<const Scene>;

    Assembly(Data base, uint subscene, std::map<uint, Addition> additions, std::vector<Data> models);
    Assembly(const Assembly&) = delete;
    Assembly& operator=(const Assembly&) = delete;

    bool isOf(const Data& base, uint subscene, const std::map<uint, Addition>& additions,
              const std::vector<Data>& models) const;

    const Data& scene() const { return scene_; }
    const Parts& parts() const { return parts_; }
    const Names& names() const { return *names_; }

    /// Finds what the keys name, and checks that the values fit.
    Overrides resolve(const Edits& edits) const;
    /// `present`, with each node that `other` has too placed as `theirs` place it there. Null stands for the base.
    Overrides posedLike(const Assembly* other, const Overrides& theirs, const Overrides& present) const;

private:
    void attach(Scene& scene) const;

    Data base_;
    uint subscene_;
    std::map<uint, Addition> additions_;
    std::vector<Data> models_;

    Data scene_;
    Parts parts_;
    std::optional<Names> names_;
};

}  // namespace farframe::render
