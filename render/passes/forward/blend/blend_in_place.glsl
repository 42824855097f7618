// Alpha holds bloom, so the blend unit has no channel for opacity. This path blends in the shader.

layout(input_attachment_index = 0) uniform subpassInput destination;

layout(location = 0) out vec4 blended;

void blend(vec4 source, float opacity) {
    blended = mix(subpassLoad(destination), source, opacity);
}
