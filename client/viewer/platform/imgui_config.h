#pragma once

// Dear ImGui includes this, as IMGUI_USER_CONFIG. It lets its vectors and glm's pass for each other.

#include <glm/vec2.hpp>

#define IM_VEC2_CLASS_EXTRA                        \
    ImVec2(const glm::vec2& v) : x(v.x), y(v.y) {} \
    operator glm::vec2() const {                   \
        return {x, y};                             \
    }
