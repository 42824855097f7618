#pragma once

#include <glm/vec2.hpp>
#include <glm/vec3.hpp>

#include "farframe/v1/edits.pb.h"
#include "farframe/v1/frame.pb.h"

namespace farframe::viewer {

/// Whether the camera leaves nothing to the scene. The moves below need such a camera; FrameCamera.camera is one.
bool isComplete(const v1::Camera& camera);

/// The diagonal of the scene's bounds, from which all speeds and limits derive. Never 0.
double sceneSize(const v1::SceneInfo& scene);

/// The direction of the sky in a frame's scene.
glm::dvec3 worldUpOf(const v1::FrameCamera& camera);

/// Turns the view to the right (x) and down (y), about its target or about its eye. Both stop short of the poles.
void orbit(v1::Camera& camera, glm::dvec2 radians, glm::dvec3 worldUp);
void look(v1::Camera& camera, glm::dvec2 radians, glm::dvec3 worldUp);

/// Slides the camera so that its target moves by `pixels` in a picture that is `pictureHeight` high.
void pan(v1::Camera& camera, glm::dvec2 pixels, double pictureHeight);

/// Each step covers the same share of the way to the target. Very near it, the target is pushed ahead.
void dolly(v1::Camera& camera, double steps, double sceneSize);

/// Moves right (x), up along the world's vertical (y) and forward (z), in scene units.
void fly(v1::Camera& camera, glm::dvec3 distance, glm::dvec3 worldUp);

/// Backs away, in the direction it has, until the whole scene is in a picture of this width over height.
void frameScene(v1::Camera& camera, const v1::SceneInfo& scene, double aspect);

/// The same for a node, along the line from the eye to it. That line is likelier to be clear of walls and floors.
void frameNode(v1::Camera& camera, const v1::Node& node, double aspect);

}  // namespace farframe::viewer
