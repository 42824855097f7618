#include "render/scene/animation.h"

#include <algorithm>
#include <cmath>
#include <glm/gtc/quaternion.hpp>

namespace farframe::render {
namespace {

/// A channel at one moment: the two keyframes around it, interpolated as in appendix C of the glTF specification.
class ChannelSample {
public:
    ChannelSample(const AnimationChannel& channel, double time)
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

    const AnimationChannel& channel_;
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

}  // namespace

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

Pose::Pose(const Scene& scene) : scene_(&scene), canMove_(scene.nodes.size()), worldFromNode_(scene.nodes.size()) {
    for (const Node& node : scene.nodes) {
        if (!node.morphWeights.empty()) morphingNodes_.push_back(transforms_.size());
        transforms_.push_back(node.transform);
        morphWeights_.push_back(node.morphWeights);
    }
    for (const Clip& clip : scene.clips) {
        for (const AnimationChannel& channel : clip.channels) {
            if (channel.property != AnimatedProperty::weights) canMove_[channel.node] = true;
        }
    }
    const std::vector<uint> order = nodesInOrder(scene, rootNodes(scene));
    for (const uint node : order) {
        if (const std::optional<uint> parent = scene.nodes[node].parent; parent && canMove_[*parent])
            canMove_[node] = true;
        if (canMove_[node]) movingNodes_.push_back(node);
    }
    updateWorldMatrices(order);
    canChangeVisibility_.resize(scene.nodes.size());
    for (const Node& node : scene.nodes) visible_.push_back(node.visible);
    updateVisibility(order);
}

void Pose::set(const Clip* clip, double time) {
    for (const uint node : movingNodes_) transforms_[node] = scene_->nodes[node].transform;
    for (const uint node : morphingNodes_) morphWeights_[node] = scene_->nodes[node].morphWeights;
    if (clip != nullptr) {
        for (const AnimationChannel& channel : clip->channels) apply(channel, timeWithin(*clip, time));
    }
    updateWorldMatrices(movingNodes_);
}

Material Pose::peakMaterial(uint index) const {
    return scene_->materials[index];
}

const Material& Pose::material(uint index) const {
    return materials_.contains(index) ? materials_.at(index) : scene_->materials[index];
}

Light Pose::peakLight(uint index) const {
    return scene_->lights[index];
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

void Pose::updateWorldMatrices(std::span<const uint> nodes) {
    for (const uint index : nodes) {
        const Node& node = scene_->nodes[index];
        const dmat4 local = node.matrix ? *node.matrix : toMatrix(transforms_[index]);
        worldFromNode_[index] = node.parent ? worldFromNode_[*node.parent] * local : local;
    }
}

}  // namespace farframe::render
