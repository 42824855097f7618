#ifndef FARFRAME_PASSES_GEOMETRY_OCCLUSION_PARAMS_H
#define FARFRAME_PASSES_GEOMETRY_OCCLUSION_PARAMS_H

#include "render/shaders/shared.h"

SHARED_BEGIN

const int kOcclusionTile = 4;  // in the pixels of `occlusion_depth`

struct Occluder {
    uint instance;
    uint firstCorner;
    uint corners;
    uint firstEdge;
    uint edges;
    float area;  // in the world
    uint doubleSided;
    uint meshTriangles;  // of the whole mesh, which the pre-pass would draw
};

// OccluderMesh::Edge.
struct OccluderEdge {
    vec3 from;
    vec3 to;
    vec3 left;
    vec3 right;
    uint shape;
};

// VkDrawIndirectCommand.
struct PlainDraw {
    uint vertices;
    uint instances;
    uint firstVertex;
    uint firstInstance;
};

// An instance's box on the screen.
struct ScreenBox {
    vec4 corners;  // in clip space: the lowest x and y, then the highest
    float nearestDepth;
    uint instance;
};

struct FrustumParams {
    vec4 planes[6];
    uint count;
};

SHARED_END

#endif
