#include "render/staging.h"

#include "render/base/error.h"
#include "render/base/text.h"
#include "render/scene/edits/assembly.h"
#include "render/scene/gpu/extent.h"

namespace farframe::render {
namespace {

using SharedLayout = std::shared_ptr<const SceneLayout>;
using SharedAssembly = std::shared_ptr<const Assembly>;

SharedLayout chosenLayout(const FrameRequest& request) {
    if (!request.scene) fail(ErrorKind::invalidArgument, "The request has no scene; upload one first.");
    const Scene& data = request.scene->data();
    uint subscene = data.defaultSubscene;
    if (!request.subscene.empty())
        subscene = indexOfChoice("subscene", request.subscene, namesOf(data.subscenes, &Subscene::name));
    std::optional<uint> variant;
    if (!request.variant.empty()) variant = indexOfChoice("variant", request.variant, data.variants);
    return request.scene->layout(subscene, variant);
}

SharedAssembly assemblyFor(const FrameRequest& request, uint subscene, Stages known,
                           const SharedAssembly& likely = {}) {
    const std::map<uint, Addition> none;
    const std::map<uint, Addition>& additions = request.edits ? request.edits->additions : none;
    std::vector<Assembly::Data> models;
    models.reserve(request.models.size());
    for (const GpuScene::Shared& model : request.models) models.push_back(model->sharedData());
    const auto fits = [&](const SharedAssembly& assembly) {
        return assembly && assembly->isOf(request.scene->sharedData(), subscene, additions, models);
    };
    if (fits(likely)) return likely;
    for (const std::shared_ptr<StagedScene>& staged : known) {
        if (staged && fits(staged->assembly)) return staged->assembly;
    }
    return std::make_shared<Assembly>(request.scene->sharedData(), subscene, additions, std::move(models));
}

Overrides overridesOf(const FrameRequest& request, const Assembly& assembly) {
    return request.edits ? assembly.resolve(*request.edits) : Overrides{};
}

bool canMirror(const Node& node, const NodeOverride& values) {
    const auto isMirror = [](const dmat4& matrix) { return glm::determinant(dmat3(matrix)) < 0; };
    if (!values.matrix && !values.scale) return false;
    return isMirror(values.matrix ? *values.matrix : toMatrix({.scale = *values.scale})) !=
           isMirror(node.matrix ? *node.matrix : toMatrix(node.transform));
}

void makeEditable(Editable& editable, const Scene& scene, const Overrides& overrides) {
    for (const auto& [node, values] : overrides.nodes) {
        if (values.changesWhatIsDrawn()) editable.nodes.insert(node);
        editable.mirrors |= canMirror(scene.nodes[node], values);
    }
    for (const auto& [material, values] : overrides.materials) {
        editable.materials.insert(material);
        if (values.alpha && scene.materials[material].alphaMode == AlphaMode::blend)
            editable.opaque[material] = *values.alpha >= kOpaqueAlpha;
    }
    for (const auto& [light, values] : overrides.lights) editable.lights.insert(light);
}

Editable withinBase(Editable editable, const Scene& base) {
    const auto cutAt = [](auto& indices, size_t end) { indices.erase(indices.lower_bound(end), indices.end()); };
    cutAt(editable.nodes, base.nodes.size());
    cutAt(editable.materials, base.materials.size());
    cutAt(editable.opaque, base.materials.size());
    cutAt(editable.lights, base.lights.size());
    editable.mirrors = false;
    return editable;
}

/// Gives whether its layout still fits.
bool takeValues(StagedScene& staged, const std::shared_ptr<const Overrides>& overrides) {
    const std::shared_ptr<const Overrides>& present = staged.pose.nodes().overrides();
    if (!staged.extent || (present != overrides && !(present && overrides && *present == *overrides))) {
        staged.extent.reset();  // in case finding it throws
        staged.pose.setOverrides(overrides);
        staged.extent = staged.layout->base ? editedExtent(*staged.layout, staged.pose) : staged.layout->extent;
    }
    return !staged.layout->base || inSteps(*staged.layout, *staged.extent) == staged.layout->extent;
}

std::shared_ptr<StagedScene> newStage(GpuScene::Shared scene, SharedLayout original, SharedLayout layout,
                                      const std::shared_ptr<const Overrides>& overrides) {
    ScenePose pose(*layout);
    auto staged = std::make_shared<StagedScene>(
        StagedScene{std::move(scene), std::move(original), std::move(layout), std::move(pose)});
    takeValues(*staged, overrides);
    return staged;
}

std::shared_ptr<StagedScene> stageAsItIs(const FrameRequest& request, const SharedLayout& original,
                                         const std::shared_ptr<const Overrides>& overrides, Stages known) {
    for (const std::shared_ptr<StagedScene>& staged : known) {
        if (staged && staged->layout == original && takeValues(*staged, overrides)) return staged;
    }
    return newStage(request.scene, original, original, overrides);
}

std::shared_ptr<StagedScene> stageEdited(const FrameRequest& request, const SharedLayout& original,
                                         const SharedAssembly& assembly, const Editable& editable,
                                         const std::shared_ptr<const Overrides>& overrides, Stages known) {
    GpuScene::Shared scene;
    for (const std::shared_ptr<StagedScene>& staged : known) {
        if (!staged || staged->original != original || staged->assembly != assembly) continue;
        if (staged->scene->editable() != editable) continue;
        if (takeValues(*staged, overrides)) return staged;
        scene = staged->scene;
    }
    const GpuScene::Shared base = GpuScene::withEditable(request.scene, withinBase(editable, request.scene->data()));
    if (!scene) scene = std::make_shared<GpuScene>(base, request.models, assembly, editable);
    return newStage(scene, original, layOut(*scene, base->layout(original->subscene, original->variant), overrides),
                    overrides);
}

}  // namespace

std::shared_ptr<StagedScene> stage(const FrameRequest& request, Stages known, bool withNames) {
    const SharedLayout original = chosenLayout(request);
    const FrameRequest* target = request.motionTarget.get();
    if (!request.edits && !withNames && (target == nullptr || !target->edits)) {
        std::shared_ptr<StagedScene> staged = stageAsItIs(request, original, nullptr, known);
        staged->targetOverrides = nullptr;
        return staged;
    }

    const SharedAssembly assembly = assemblyFor(request, original->subscene, known);
    const auto overrides = std::make_shared<const Overrides>(overridesOf(request, *assembly));
    std::shared_ptr<const Overrides> targetOverrides;
    Editable editable;
    for (const Part& part : assembly->parts().added) editable.nodes.insert(part.nodes.first);
    makeEditable(editable, *assembly->scene(), *overrides);
    if (target != nullptr) {
        const SharedAssembly theirs = assemblyFor(*target, original->subscene, known, assembly);
        targetOverrides =
            std::make_shared<Overrides>(assembly->posedLike(theirs.get(), overridesOf(*target, *theirs), *overrides));
        makeEditable(editable, *assembly->scene(), *targetOverrides);
    }

    std::shared_ptr<StagedScene> staged = editable == Editable{}
                                              ? stageAsItIs(request, original, overrides, known)
                                              : stageEdited(request, original, assembly, editable, overrides, known);
    staged->assembly = assembly;
    staged->targetOverrides = std::move(targetOverrides);
    return staged;
}

}  // namespace farframe::render
