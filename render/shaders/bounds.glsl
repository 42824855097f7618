#ifndef FARFRAME_SHADERS_BOUNDS_GLSL
#define FARFRAME_SHADERS_BOUNDS_GLSL

// The plane's value at the corner of the box where it is largest.
float highestOver(vec4 plane, vec3 low, vec3 high) {
    return dot(plane.xyz, mix(low, high, greaterThan(plane.xyz, vec3(0)))) + plane.w;
}

bool touchesFrustum(vec4 planes[6], vec3 low, vec3 high) {
    return min(min(min(highestOver(planes[0], low, high), highestOver(planes[1], low, high)),
                   min(highestOver(planes[2], low, high), highestOver(planes[3], low, high))),
               min(highestOver(planes[4], low, high), highestOver(planes[5], low, high))) >= 0;
}

#endif
