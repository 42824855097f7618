#include "render/scene/animation.h"

#include <algorithm>
#include <cmath>
#include <glm/gtc/quaternion.hpp>

#include "render/scene/animation_pointer.h"

namespace farframe::render {
namespace {

/// A channel at one moment: the two keyframes around it, interpolated as in appendix C of the glTF specification.
template <typename Channel>
class ChannelSample {
public:
    ChannelSample(const Channel& channel, double time)
        : channel_(channel), width_(channel.values.size() / channel.times.size()) {
        const std::vector<float>& times = channel.times;
        // In the keyframes' own precision, so that asking for 0.1 s reaches the step that is stored as 0.1F.
        const size_t later = std::ranges::upper_bound(times, static_cast<float>(time)) - times.begin();
        from_ = std::max<size_t>(later, 1) - 1;
        to_ = std::min(later, times.size() - 1);
        span_ = double{times[to_]} - times[from_];
        if (span_ > 0 && channel.interpolation != Interpolation::step)
            fraction_ = std::clamp((time - times[from_]) / span_, 0.0, 1.0);
    }

    double scalar(size_t i) const {
        const double t = fraction_;
        if (channel_.interpolation != Interpolation::cubicSpline) return std::lerp(at(from_, i), at(to_, i), t);
        // A keyframe holds its in-tangents, its values and its out-tangents.
        const size_t inTangent = i, value = width_ / 3 + i, outTangent = 2 * width_ / 3 + i;
        return std::lerp(at(from_, value), at(to_, value), t * t * (3 - 2 * t)) +
               span_ * t * (1 - t) * ((1 - t) * at(from_, outTangent) - t * at(to_, inTangent));
    }

    dvec3 vector() const { return {scalar(0), scalar(1), scalar(2)}; }

    glm::dquat rotation() const {
        if (channel_.interpolation == Interpolation::cubicSpline) return toRotation({vector(), scalar(3)});
        return glm::normalize(glm::slerp(rotationAt(from_), rotationAt(to_), fraction_));
    }

private:
    double at(size_t key, size_t i) const { return channel_.values[key * width_ + i]; }
    glm::dquat rotationAt(size_t key) const { return toRotation({at(key, 0), at(key, 1), at(key, 2), at(key, 3)}); }

    const Channel& channel_;
    size_t width_;
    size_t from_ = 0;
    size_t to_ = 0;
    double span_ = 0;
    double fraction_ = 0;
};

/// The duration itself is still the clip's end, not its start.
double timeWithin(const Clip& clip, double time) {
    if (clip.duration <= 0 || !std::isfinite(time)) return 0;
    if (time >= 0 && static_cast<float>(time) <= clip.duration) return time;
    return time - clip.duration * std::floor(time / clip.duration);
}

std::optional<PointerTarget> targetOf(const Scene& scene, const PointerChannel& channel) {
    const std::optional<PointerTarget> target = PointerTarget::find(scene, channel.pointer);
    const size_t perTime = channel.interpolation == Interpolation::cubicSpline ? 3 : 1;
    const bool fits =
        target && !channel.times.empty() && channel.values.size() == channel.times.size() * perTime * target->width;
    return fits ? target : std::nullopt;
}

template <typename Visitor>
void forEachPointerChannel(const Scene& scene, Visitor visit) {
    for (const Clip& clip : scene.clips) {
        for (const PointerChannel& channel : clip.pointerChannels) {
            if (const std::optional<PointerTarget> target = targetOf(scene, channel)) visit(channel, *target);
        }
    }
}

/// For each component, the keyframe that is furthest from neutral.
vec4 extremeOf(const PointerChannel& channel, const PointerTarget& target) {
    const bool cubic = channel.interpolation == Interpolation::cubicSpline;
    vec4 extreme(target.neutral);
    for (size_t key = 0; key < channel.times.size(); ++key) {
        for (uint i = 0; i < target.width; ++i) {
            const float value = channel.values[(cubic ? 3 * key + 1 : key) * target.width + i];
            if (std::abs(value - target.neutral) > std::abs(extreme[i] - target.neutral)) extreme[i] = value;
        }
    }
    return extreme;
}

/// Empty if no override sets it.
template <typename T>
std::vector<uint> inherited(const Scene& scene, std::span<const uint> order, const Overrides* overrides,
                            std::optional<T> NodeOverride::* property) {
    const auto isSet = [&](const auto& entry) { return (entry.second.*property).has_value(); };
    if (overrides == nullptr || std::ranges::none_of(overrides->nodes, isSet)) return {};
    std::vector<uint> values(scene.nodes.size());
    std::vector<bool> own(scene.nodes.size());
    for (const auto& entry : overrides->nodes) {
        own[entry.first] = isSet(entry);
        values[entry.first] = (entry.second.*property).value_or(T{});
    }
    for (const uint node : order) {
        if (const std::optional<uint> parent = scene.nodes[node].parent; parent && !own[node])
            values[node] = values[*parent];
    }
    return values;
}

}  // namespace

Transform toTransform(const dmat4& matrix) {
    dmat3 axes(matrix);
    dvec3 scale(glm::length(axes[0]), glm::length(axes[1]), glm::length(axes[2]));
    if (glm::determinant(axes) < 0) scale.x = -scale.x;
    for (int axis = 0; axis < 3; ++axis) axes[axis] = scale[axis] != 0 ? axes[axis] / scale[axis] : dmat3(1)[axis];
    return {matrix[3], glm::normalize(glm::quat_cast(axes)), scale};
}

dmat4 toMatrix(const Transform& transform) {
    const dmat3 axes = glm::mat3_cast(transform.rotation);
    return {dvec4(axes[0] * transform.scale.x, 0), dvec4(axes[1] * transform.scale.y, 0),
            dvec4(axes[2] * transform.scale.z, 0), dvec4(transform.translation, 1)};
}

glm::dquat toRotation(const dvec4& xyzw) {
    return glm::normalize(glm::dquat(xyzw.w, xyzw.x, xyzw.y, xyzw.z));
}

std::vector<uint> rootNodes(const Scene& scene) {
    std::vector<uint> roots;
    for (uint node = 0; node < scene.nodes.size(); ++node) {
        if (!scene.nodes[node].parent) roots.push_back(node);
    }
    return roots;
}

std::vector<uint> nodesInOrder(const Scene& scene, std::span<const uint> roots) {
    std::vector<uint> order, pending(roots.rbegin(), roots.rend());
    while (!pending.empty()) {
        order.push_back(pending.back());
        pending.pop_back();
        const std::vector<uint>& children = scene.nodes[order.back()].children;
        pending.insert(pending.end(), children.rbegin(), children.rend());
    }
    return order;
}

Pose::Pose(const Scene& scene, Editable editable)
    : scene_(&scene),
      editable_(std::move(editable)),
      order_(nodesInOrder(scene, rootNodes(scene))),
      isEditable_(scene.nodes.size()),
      canMove_(scene.nodes.size()),
      worldFromNode_(scene.nodes.size()) {
    for (const Node& node : scene.nodes) {
        if (!node.morphWeights.empty()) morphingNodes_.push_back(transforms_.size());
        transforms_.push_back(node.transform);
        morphWeights_.push_back(node.morphWeights);
        visible_.push_back(node.visible);
    }
    for (const Clip& clip : scene.clips) {
        for (const AnimationChannel& channel : clip.channels) {
            if (channel.property != AnimatedProperty::weights) canMove_[channel.node] = true;
        }
    }
    findPointerTargets();
    for (const uint node : editable_.nodes) isEditable_[node] = canMove_[node] = canChangeVisibility_[node] = true;
    for (const uint index : editable_.materials) materials_.try_emplace(index, scene.materials[index]);
    for (const uint index : editable_.lights) lights_.try_emplace(index, scene.lights[index]);

    for (const uint node : order_) {
        const std::optional<uint> parent = scene.nodes[node].parent;
        for (std::vector<bool>* flags : {&isEditable_, &canMove_, &canChangeVisibility_}) {
            if (parent && (*flags)[*parent]) (*flags)[node] = true;
        }
        if (canMove_[node]) movingNodes_.push_back(node);
        if (canChangeVisibility_[node]) blinkingNodes_.push_back(node);
    }
    updateWorldMatrices(order_);
    updateVisibility(order_);
}

void Pose::setOverrides(std::shared_ptr<const Overrides> overrides) {
    overrides_ = std::move(overrides);
    labels_ = inherited(*scene_, order_, overrides_.get(), &NodeOverride::label);
    outlined_ = inherited(*scene_, order_, overrides_.get(), &NodeOverride::outlined);
}

void Pose::findPointerTargets() {
    canChangeVisibility_.resize(scene_->nodes.size());
    forEachPointerChannel(*scene_, [&](const PointerChannel& /*channel*/, const PointerTarget& target) {
        const uint index = target.index;
        if (target.kind == PointerTarget::Kind::visibility) canChangeVisibility_[index] = true;
        if (target.isInMaterial()) materials_.try_emplace(index, scene_->materials[index]);
        if (target.kind == PointerTarget::Kind::light) lights_.try_emplace(index, scene_->lights[index]);
        if (target.kind == PointerTarget::Kind::camera) cameras_.try_emplace(index, scene_->cameras[index]);
    });
}

void Pose::set(const Clip* clip, double time) {
    for (const uint node : movingNodes_) transforms_[node] = scene_->nodes[node].transform;
    for (const uint node : morphingNodes_) morphWeights_[node] = scene_->nodes[node].morphWeights;
    if (clip != nullptr) {
        for (const AnimationChannel& channel : clip->channels) apply(channel, timeWithin(*clip, time));
    }
    updateWorldMatrices(movingNodes_);
    applyPointers(clip, clip != nullptr ? timeWithin(*clip, time) : 0);
    if (overrides_) applyOverrides();
    updateVisibility(blinkingNodes_);
}

void Pose::applyOverrides() {
    for (const auto& [node, values] : overrides_->nodes) {
        if (values.visible) visible_[node] = *values.visible;
        if (!values.weights.empty()) morphWeights_[node] = values.weights;
    }
    for (const auto& [index, values] : overrides_->materials) {
        Material& material = materials_.at(index);
        material.baseColor = {values.color.value_or(material.baseColor), values.alpha.value_or(material.baseColor.a)};
        material.metallic = values.metallic.value_or(material.metallic);
        material.roughness = values.roughness.value_or(material.roughness);
        material.emissive = values.emissive.value_or(material.emissive);
    }
    for (const auto& [index, values] : overrides_->lights) {
        Light& light = lights_.at(index);
        light.color = values.color.value_or(light.color);
        light.intensity = values.intensity.value_or(light.intensity);
    }
}

void Pose::applyPointers(const Clip* clip, double time) {
    for (const uint node : blinkingNodes_) visible_[node] = scene_->nodes[node].visible;
    for (auto& [index, material] : materials_) material = scene_->materials[index];
    for (auto& [index, light] : lights_) light = scene_->lights[index];
    for (auto& [index, camera] : cameras_) camera = scene_->cameras[index];

    for (const PointerChannel& channel : clip != nullptr ? clip->pointerChannels : std::span<const PointerChannel>()) {
        const std::optional<PointerTarget> target = targetOf(*scene_, channel);
        if (!target) continue;
        const ChannelSample sample(channel, time);
        vec4 value(0);
        for (uint i = 0; i < target->width; ++i) value[i] = static_cast<float>(sample.scalar(i));
        if (target->kind == PointerTarget::Kind::visibility) visible_[target->index] = value.x != 0;
        if (target->kind == PointerTarget::Kind::morphWeight) morphWeights_[target->index][target->part] = value.x;
        if (target->isInMaterial()) target->set(materials_.at(target->index), value);
        if (target->kind == PointerTarget::Kind::light) target->set(lights_.at(target->index), value);
        if (target->kind == PointerTarget::Kind::camera) target->set(cameras_.at(target->index), value);
    }

    for (auto& [index, light] : lights_) light.innerConeAngle = std::min(light.innerConeAngle, light.outerConeAngle);
    for (auto& [index, camera] : cameras_) {
        if (camera.zfar && *camera.zfar <= camera.znear) camera.zfar.reset();
    }
}

Material Pose::peakMaterial(uint index) const {
    Material peak = scene_->materials[index];
    if (!materials_.contains(index)) return peak;
    forEachPointerChannel(*scene_, [&](const PointerChannel& channel, const PointerTarget& target) {
        if (!target.isInMaterial() || target.index != index) return;
        if (const vec4 extreme = extremeOf(channel, target); extreme != vec4(target.neutral)) target.set(peak, extreme);
    });
    if (const auto opaque = editable_.opaque.find(index); opaque != editable_.opaque.end())
        peak.baseColor.a = opaque->second ? 1 : 0;
    return peak;
}

const Material& Pose::material(uint index) const {
    return materials_.contains(index) ? materials_.at(index) : scene_->materials[index];
}

Light Pose::peakLight(uint index) const {
    Light peak = scene_->lights[index];
    if (!lights_.contains(index)) return peak;
    forEachPointerChannel(*scene_, [&](const PointerChannel& channel, const PointerTarget& target) {
        if (target.kind != PointerTarget::Kind::light || target.index != index) return;
        Light light = peak;
        target.set(light, extremeOf(channel, target));
        peak.color = glm::max(peak.color, light.color);
        peak.intensity = std::max(peak.intensity, light.intensity);
        peak.outerConeAngle = std::max(peak.outerConeAngle, light.outerConeAngle);
        if (peak.range) peak.range = std::max(*peak.range, *light.range);
    });
    // It is off in the file, but has to be listed.
    constexpr float kFaintest = 1e-6F;
    if (editable_.lights.contains(index) && peak.color * peak.intensity == vec3(0))
        peak.color = vec3(1), peak.intensity = kFaintest;
    return peak;
}

const Light& Pose::light(uint index) const {
    return lights_.contains(index) ? lights_.at(index) : scene_->lights[index];
}

const SceneCamera& Pose::camera(uint index) const {
    return cameras_.contains(index) ? cameras_.at(index) : scene_->cameras[index];
}

void Pose::updateVisibility(std::span<const uint> nodes) {
    for (const uint node : nodes) {
        if (const std::optional<uint> parent = scene_->nodes[node].parent; parent && !visible_[*parent])
            visible_[node] = false;
    }
}

void Pose::apply(const AnimationChannel& channel, double time) {
    const ChannelSample sample(channel, time);
    Transform& transform = transforms_[channel.node];
    switch (channel.property) {
        case AnimatedProperty::translation:
            transform.translation = sample.vector();
            break;
        case AnimatedProperty::rotation:
            transform.rotation = sample.rotation();
            break;
        case AnimatedProperty::scale:
            transform.scale = sample.vector();
            break;
        case AnimatedProperty::weights:
            for (size_t i = 0; float& weight : morphWeights_[channel.node])
                weight = static_cast<float>(sample.scalar(i++));
            break;
    }
}

dmat4 Pose::parentFromNode(uint node) const {
    const std::optional<dmat4>& fixed = scene_->nodes[node].matrix;
    if (!overrides_ || !overrides_->nodes.contains(node)) return fixed ? *fixed : toMatrix(transforms_[node]);

    const NodeOverride& values = overrides_->nodes.at(node);
    const std::optional<dmat4>& whole = values.matrix ? values.matrix : fixed;
    if (whole && !values.rotation && !values.scale) {
        dmat4 moved = *whole;
        if (values.translation) moved[3] = dvec4(*values.translation, 1);
        return moved;
    }
    const Transform own = whole ? toTransform(*whole) : transforms_[node];
    return toMatrix({values.translation.value_or(own.translation), values.rotation.value_or(own.rotation),
                     values.scale.value_or(own.scale)});
}

void Pose::updateWorldMatrices(std::span<const uint> nodes) {
    for (const uint node : nodes) {
        const std::optional<uint> parent = scene_->nodes[node].parent;
        worldFromNode_[node] = parent ? worldFromNode_[*parent] * parentFromNode(node) : parentFromNode(node);
    }
}

}  // namespace farframe::render
