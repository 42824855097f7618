#version 460
#include "render/passes/geometry/occlusion/occluder.glsl"
#include "render/shaders/quad.glsl"

// A band along each edge where the occluder ends as seen from here, or where it dips between the samples.

layout(scalar) readonly buffer Edges {
    OccluderEdge edges[];
};

// The enumerators of EdgeShape.
const uint kFlat = 0, kRidge = 1, kValley = 2, kBorder = 3;

// No point of a pixel is 0.4 from all four standard samples. The rest allows for levels of detail.
const float kHalfWidth = 0.65;

// Narrows `span` to where a value that runs from `start` to `end` is not negative (Liang and Barsky 1984).
void keepPositive(inout vec2 span, float start, float end) {
    float crossing = start / (start - end);
    if (start < 0) span.x = end < 0 ? 2 : max(span.x, crossing);
    if (end < 0 && start >= 0) span.y = min(span.y, crossing);
}

void main() {
    PlacedOccluder occluder = beginOccluder();
    OccluderEdge edge = edges[gl_VertexIndex / 6];
    vec3 from = occluder.viewFromMesh * vec4(edge.from, 1), to = occluder.viewFromMesh * vec4(edge.to, 1);
    float left = drawnSide(occluder, from, to, occluder.viewFromMesh * vec4(edge.left, 1));
    float right =
        edge.shape == kBorder ? 0 : drawnSide(occluder, to, from, occluder.viewFromMesh * vec4(edge.right, 1));
    bool isOutline = left != right || (left != 0 && edge.shape == (left > 0 ? kValley : kRidge));

    vec4 a = view.clipFromView * vec4(from, 1), b = view.clipFromView * vec4(to, 1);
    vec2 span = vec2(0, 1);
    const float kGuard = 1.25;
    keepPositive(span, a.w - a.z, b.w - b.z);
    keepPositive(span, kGuard * a.w - a.x, kGuard * b.w - b.x);
    keepPositive(span, kGuard * a.w + a.x, kGuard * b.w + b.x);
    keepPositive(span, kGuard * a.w - a.y, kGuard * b.w - b.y);
    keepPositive(span, kGuard * a.w + a.y, kGuard * b.w + b.y);

    vec2 start = pixelFromClip(mix(a, b, span.x)), end = pixelFromClip(mix(a, b, span.y));
    vec2 along = normalizeOr(vec3(end - start, 0), vec3(1, 0, 0)).xy * kHalfWidth;
    vec2 corner = quadCorner(gl_VertexIndex);
    vec2 pixel = (corner.x > 0 ? end + along : start - along) + vec2(-along.y, along.x) * (corner.y * 2 - 1);
    gl_Position = isOutline && span.x <= span.y ? vec4(pixel * view.inverseSize * 2 - 1, 0.5, 1) : kNowhere;
}
