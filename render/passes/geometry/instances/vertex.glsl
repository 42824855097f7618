// What every vertex shader that draws the scene starts with. Inputs are matched by name: see draw_scene.cpp.

#include "render/shaders/view.glsl"

layout(location = 0) in vec3 position;
layout(location = 1) in vec4 worldX;
layout(location = 2) in vec4 worldY;
layout(location = 3) in vec4 worldZ;
layout(location = 4) in vec4 uvs;
layout(location = 5) in vec4 color;

// A pre-pass and the pass after it must agree on depth to the last bit.
invariant gl_Position;

// Sets the vertex's place on the screen, and gives its place in the world.
vec3 placeVertex() {
    vec3 world = vec4(position, 1) * mat3x4(worldX, worldY, worldZ);
    gl_Position = view.clipFromWorld * vec4(world, 1);
    gl_PointSize = max(1, round(view.size.y / 360));
    return world;
}
