#version 460
#include "render/shaders/shared.h"

layout(early_fragment_tests) in;

layout(scalar) writeonly buffer Visibility {
    uint visibility[];
};

layout(location = 0) flat in uint instance;

void main() {
    visibility[instance] = 1;
}
