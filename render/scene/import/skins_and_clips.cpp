#include <algorithm>
#include <glm/gtc/type_ptr.hpp>

#include "render/base/text.h"
#include "render/scene/import/sections.h"

namespace farframe::render::gltf {
namespace {

std::vector<float> readAllFloats(Document& document, const Json& index, uint components) {
    const Accessor& accessor = document.accessor(index);
    document.reserve(accessor.count, components * sizeof(float));
    return accessor.readFloats(components);
}

Skin readSkin(Document& document, const Json& json) {
    Skin skin;
    for (const Json& joint : json["joints"].items()) skin.joints.push_back(joint.indexInto(document["nodes"]));
    skin.jointFromMeshes.assign(skin.joints.size(), mat4(1));
    if (const Json index = json["inverseBindMatrices"]) {
        const std::vector<float> values = readAllFloats(document, index, 16);
        if (values.size() < 16 * skin.joints.size())
            index.reject("has {} matrices for {} joints", values.size() / 16, skin.joints.size());
        for (size_t i = 0; i < skin.joints.size(); ++i) skin.jointFromMeshes[i] = glm::make_mat4(&values[16 * i]);
    }
    return skin;
}

std::optional<AnimatedProperty> animatedPropertyOf(std::string_view path) {
    if (path == "translation") return AnimatedProperty::translation;
    if (path == "rotation") return AnimatedProperty::rotation;
    if (path == "scale") return AnimatedProperty::scale;
    if (path == "weights") return AnimatedProperty::weights;
    return std::nullopt;
}

Interpolation readInterpolation(const Json& json) {
    const std::string name = json.text("LINEAR");
    if (name == "STEP") return Interpolation::step;
    if (name == "LINEAR") return Interpolation::linear;
    if (name == "CUBICSPLINE") return Interpolation::cubicSpline;
    json.reject("cannot be {}", quote(name));
}

void readKeyframes(Document& document, const Json& sampler, const Node& node, AnimationChannel& channel) {
    channel.interpolation = readInterpolation(sampler["interpolation"]);
    channel.times = readAllFloats(document, sampler["input"], 1);
    if (channel.times.empty() || !std::ranges::is_sorted(channel.times))
        sampler["input"].reject("must hold times that rise");

    const bool weights = channel.property == AnimatedProperty::weights;
    const uint components = weights ? 1 : channel.property == AnimatedProperty::rotation ? 4 : 3;
    channel.values = readAllFloats(document, sampler["output"], components);
    const size_t needed = channel.times.size() * (weights ? node.morphWeights.size() : components) *
                          (channel.interpolation == Interpolation::cubicSpline ? 3 : 1);
    if (channel.values.size() != needed)
        sampler["output"].reject("has {} numbers where {} are needed", channel.values.size(), needed);
}

Clip readClip(Document& document, const Json& json, const Scene& scene) {
    Clip clip{.name = json["name"].text("")};
    for (const Json& item : json["channels"].items()) {
        const std::optional<uint> target = item["target"]["node"].optionalIndexInto(document["nodes"]);
        const std::string_view path = item["target"]["path"].text();
        const std::optional<AnimatedProperty> property = animatedPropertyOf(path);
        if (!property) document.warnings.add("Animations of {} are not played.", quote(path));
        if (!target || !property) continue;
        const Node& node = scene.nodes[*target];
        const bool weights = property == AnimatedProperty::weights;
        if (weights ? node.morphWeights.empty() : node.matrix.has_value()) {
            document.warnings.add(
                "{} is not played, as its node has {}.", item.path(),
                weights ? "no morph targets" : "a matrix in place of translation, rotation and scale");
            continue;
        }
        AnimationChannel& channel = clip.channels.emplace_back(AnimationChannel{*target, *property});
        readKeyframes(document, item["sampler"].itemOf(json["samplers"]), node, channel);
        clip.duration = std::max<double>(clip.duration, channel.times.back());
    }
    return clip;
}

}  // namespace

void readSkins(Document& document, Scene& scene) {
    for (const Json& skin : document["skins"].items()) scene.skins.push_back(readSkin(document, skin));
}

void readClips(Document& document, Scene& scene) {
    for (const Json& clip : document["animations"].items()) scene.clips.push_back(readClip(document, clip, scene));
}

}  // namespace farframe::render::gltf
