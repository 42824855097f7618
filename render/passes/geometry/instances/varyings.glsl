// Between scene.vert and its fragment shaders. VARYING is `in` or `out`.

layout(location = 0) VARYING vec4 vertexUvs;
layout(location = 1) VARYING vec4 vertexColor;
layout(location = 2) VARYING vec3 vertexNormal;
layout(location = 3) VARYING vec4 vertexTangent;
layout(location = 4) VARYING vec3 vertexFromEye;  // small where the view is close, so derivatives keep their precision
layout(location = 5) VARYING vec3 clipMotion;     // steady clip-space x, y and w: a frame ago less now
layout(location = 6) flat VARYING uvec2 instanceAndFlags;
layout(location = 6, component = 2) flat VARYING uint vertexMaterial;
