#include "render/passes/transparency/screen_rect.h"

namespace farframe::render {
namespace {

ivec2 endOf(const Rect& rect) {
    return rect.origin + ivec2(rect.size);
}

}  // namespace

Rect screenRect(const View& view, const Bounds& box, uvec2 size) {
    vec2 low(1);
    vec2 high(0);
    for (int corner = 0; corner < 8; ++corner) {
        const vec4 clip = view.clipFromWorld * vec4(box.corner(corner), 1);
        if (!(clip.w > 0)) return {.size = size};
        const vec2 uv = glm::clamp(vec2(clip) / clip.w * 0.5F + 0.5F, 0.0F, 1.0F);
        low = glm::min(low, uv);
        high = glm::max(high, uv);
    }
    const vec2 origin = glm::floor(low * vec2(size));
    return {origin, glm::ceil(high * vec2(size)) - origin};
}

bool overlap(const Rect& a, const Rect& b) {
    return glm::all(glm::lessThan(glm::max(a.origin, b.origin), glm::min(endOf(a), endOf(b))));
}

Rect around(const Rect& a, const Rect& b) {
    const ivec2 origin = glm::min(a.origin, b.origin);
    return {origin, glm::max(endOf(a), endOf(b)) - origin};
}

}  // namespace farframe::render
