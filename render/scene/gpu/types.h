#ifndef FARFRAME_SCENE_GPU_TYPES_H
#define FARFRAME_SCENE_GPU_TYPES_H

#include "render/scene/gpu/material_types.h"
#include "render/shaders/shared.h"

// On the device, "world" space is the scene's less SceneLayout::origin, so that floats keep their precision.

SHARED_BEGIN

// How deformed vertices hold all but their positions. Rigid ones have a stream for each: see GeometryPool.
struct VertexAttributes {
    uvec2 normal;   // 4 x snorm16
    uvec2 tangent;  // 4 x snorm16
    vec2 uv0;
    vec2 uv1;
    uvec2 color;  // 4 x unorm16
};

const uint kMaxLevels = 8;

struct GeometryLevel {
    uint firstIndex;
    uint indexCount;
    float error;  // in the mesh's units
};

// One glTF primitive's indices, in its pool. Level 0 is the full one.
struct Geometry {
    uint levelCount;
    GeometryLevel levels[kMaxLevels];
};

// Instance::flags. A blended material can be both opaque, where its alpha is 1, and transparent.
const uint kInstanceOpaque = 1;
const uint kInstanceTransparent = 2;
const uint kInstanceCastsShadow = 4;
const uint kInstanceMoves = 8;   // or comes and goes
const uint kInstanceSolid = 16;  // opaque triangles without holes
const uint kInstanceHiddenCaster = 32;
const uint kInstanceMinorCharacter = 64;
const uint kInstanceInvisible = 128;  // at this moment. It alone may differ within a batch.
const uint kInstancePoints = 256;

// One primitive at one place.
struct Instance {
    vec4 worldFromMesh[3];  // rows
    vec4 previousWorldFromMesh[3];
    vec3 boundsMin;
    uint flags;
    vec3 boundsMax;
    float scale;  // the most that the mesh is stretched
    uint geometry;
    uint firstVertex;  // in its pool; or among the deformed vertices, if it is skinned or morphed
    uint node;         // its ID less 1, which in the base scene is its index
    uint material;
    float pointSize;  // Primitive::pointSize, in the world
};

// One workgroup compacts each batch's draws, so long batches are cut to spread the work.
const uint kMaxBatchInstances = 4096;

struct InstanceRange {
    uint first;
    uint count;
};

// What skinning and morphing start from.
struct RestVertex {
    vec3 position;
    VertexAttributes attributes;
};

struct JointInfluence {
    uvec4 joints;
    vec4 weights;
};

struct MorphDelta {
    vec3 position;
    vec3 normal;
    vec3 tangent;
};

// One node's use of one skinned or morphed primitive.
struct DeformJob {
    uint vertexCount;
    uint firstRestVertex;
    uint firstOutput;     // from its dispatch's first
    uint firstInfluence;  // [set][vertex]
    uint influenceSets;
    uint firstJoint;
    uint firstDelta;  // [target][vertex]
    uint targets;
    uint firstWeight;
};

const uint kDeformGroupSize = 64;

struct DeformGroup {
    uint job;
    uint firstVertex;
};

SHARED_END

#endif
