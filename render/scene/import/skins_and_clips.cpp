#include <algorithm>
#include <glm/gtc/type_ptr.hpp>
#include <set>

#include "render/base/text.h"
#include "render/scene/animation_pointer.h"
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

class ClipReader {
public:
    ClipReader(Document& document, const Json& json, const Scene& scene)
        : document_(document), json_(json), scene_(scene) {}

    Clip read() {
        clip_.name = json_["name"].text("");
        for (const Json& item : json_["channels"].items()) readChannel(item);
        completeFamily({"/emissiveFactor", "/extensions/KHR_materials_emissive_strength/emissiveStrength"},
                       {{0, 0, 0}, {1}});
        completeFamily({"/extensions/KHR_texture_transform/scale", "/extensions/KHR_texture_transform/rotation",
                        "/extensions/KHR_texture_transform/offset"},
                       {{1, 1}, {0}, {0, 0}});
        for (auto& [pointer, channel] : pointed_) clip_.pointerChannels.push_back(std::move(channel));
        return std::move(clip_);
    }

private:
    void skip(const Json& item, std::string_view reason) {
        document_.warnings.add("{} is not played, as {}.", item.path(), reason);
    }

    void readChannel(const Json& item) {
        std::optional<uint> node = item["target"]["node"].optionalIndexInto(document_["nodes"]);
        std::string_view path = item["target"]["path"].text();
        if (const Json pointer = item["target"].extension("KHR_animation_pointer")["pointer"]) {
            path = pointer.text();
            node = takePointerIndex(path, "/nodes/", document_["nodes"].size());
            if (!node || !animatedPropertyOf(path)) return readPointerChannel(item, pointer.text());
        }
        const std::optional<AnimatedProperty> property = animatedPropertyOf(path);
        if (!property) document_.warnings.add("Animations of {} are not played.", quote(path));
        if (!node || !property) return;

        const Node& target = scene_.nodes[*node];
        const bool weights = property == AnimatedProperty::weights;
        if (weights && target.morphWeights.empty()) return skip(item, "its node has no morph targets");
        if (!weights && target.matrix)
            return skip(item, "its node has a matrix in place of translation, rotation and scale");
        AnimationChannel channel{*node, *property};
        const uint components = weights ? 1 : property == AnimatedProperty::rotation ? 4 : 3;
        if (readKeyframes(item, components, weights ? target.morphWeights.size() : components, channel))
            clip_.channels.push_back(std::move(channel));
    }

    void readPointerChannel(const Json& item, std::string_view pointer) {
        const std::optional<PointerTarget> target = PointerTarget::find(scene_, pointer);
        if (!target) return document_.warnings.add("Animations of {} are not played.", quote(pointer));
        PointerChannel channel{std::string(pointer)};
        if (!readKeyframes(item, target->width, target->width, channel)) return;
        pointed_[std::string(pointer)] = std::move(channel);
    }

    /// A model is worth showing without a channel that its exporter got wrong.
    template <typename Channel>
    bool readKeyframes(const Json& item, uint components, size_t width, Channel& channel) {
        const Json sampler = item["sampler"].itemOf(json_["samplers"]);
        channel.interpolation = readInterpolation(sampler["interpolation"]);
        const auto read = [&](const Json& index, uint wanted) {
            const Accessor& accessor = document_.accessor(index);
            document_.reserve(accessor.count, wanted * sizeof(float));
            return accessor.soundFloats(wanted);
        };
        auto times = read(sampler["input"], 1), values = read(sampler["output"], components);
        const size_t perTime = width * (channel.interpolation == Interpolation::cubicSpline ? 3 : 1);
        if (!times || !values) {
            skip(item, "it holds values that are not finite");
        } else if (times->empty() || !std::ranges::is_sorted(*times)) {
            skip(item, "it must hold times that rise");
        } else if (values->size() != times->size() * perTime) {
            skip(item, fmt::format("it has {} numbers where {} are needed", values->size(), times->size() * perTime));
        } else {
            channel.times = std::move(*times);
            channel.values = std::move(*values);
            clip_.duration = std::max<double>(clip_.duration, channel.times.back());
            return true;
        }
        return false;
    }

    /// Where the clip animates one of the properties that make up a value, adds them all in order, the others constant.
    void completeFamily(const std::vector<std::string>& endings, const std::vector<std::vector<float>>& defaults) {
        std::set<std::string> owners;
        for (const auto& [pointer, channel] : pointed_) {
            for (const std::string& ending : endings) {
                if (pointer.ends_with(ending)) owners.insert(pointer.substr(0, pointer.size() - ending.size()));
            }
        }
        for (const std::string& owner : owners) {
            for (size_t i = 0; i < endings.size(); ++i) {
                auto animated = pointed_.extract(owner + endings[i]);
                clip_.pointerChannels.push_back(animated ? std::move(animated.mapped())
                                                         : constantChannel(owner + endings[i], defaults[i]));
            }
        }
    }

    /// Holds a material's property at the file's value.
    PointerChannel constantChannel(const std::string& pointer, std::vector<float> values) const {
        std::string_view path = pointer;
        Json json = document_["materials"].at(takePointerIndex(path, "/materials/", scene_.materials.size()).value());
        for (size_t end = 0; end != std::string_view::npos; path.remove_prefix(end + 1)) {
            end = path.find('/');
            json = json[path.substr(0, end)];
        }
        for (size_t i = 0; i < values.size(); ++i)
            values[i] = (values.size() == 1 ? json : json.at(i)).factor(values[i], -kLargestNumber, kLargestNumber);
        return {pointer, Interpolation::step, {0}, std::move(values)};
    }

    Document& document_;
    const Json& json_;
    const Scene& scene_;
    Clip clip_;
    std::map<std::string, PointerChannel> pointed_;
};

}  // namespace

void readSkins(Document& document, Scene& scene) {
    for (const Json& skin : document["skins"].items()) scene.skins.push_back(readSkin(document, skin));
}

void readClips(Document& document, Scene& scene) {
    for (const Json& clip : document["animations"].items())
        scene.clips.push_back(ClipReader(document, clip, scene).read());
}

}  // namespace farframe::render::gltf
