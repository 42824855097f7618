#version 460

layout(local_size_x = 8, local_size_y = 8) in;

layout(push_constant) uniform Push {
    float lag;  // how far the frame's time is behind the last step, in steps
};

uniform sampler2DArray heights;
writeonly uniform image2DArray surface;

float heightAt(int x, int y) {
    ivec3 cell = clamp(ivec3(gl_GlobalInvocationID) + ivec3(x, y, 0), ivec3(0), textureSize(heights, 0) - 1);
    vec2 steps = texelFetch(heights, cell, 0).xy;
    return mix(steps.x, steps.y, lag);
}

void main() {
    vec2 slope = vec2(heightAt(1, 0) - heightAt(-1, 0), heightAt(0, 1) - heightAt(0, -1)) / 2;
    imageStore(surface, ivec3(gl_GlobalInvocationID), vec4(heightAt(0, 0), slope, 0));
}
