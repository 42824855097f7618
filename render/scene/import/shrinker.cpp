#include "render/scene/import/shrinker.h"

namespace farframe::render::gltf {

Shrinker::Shrinker(uvec2 from, uvec2 to, const TextureUse& use)
    : from_(from),
      use_(use),
      linear_(linearValues(use.content)),
      rowSums_(to.x),
      sums_(to.x, vec4(0)),
      result_{.size = to} {
    for (uint x = 0; x <= to.x; ++x) columnEdges_.push_back(x * from.x / to.x);
    result_.mips.emplace_back(sizeof(Texel) * to.x * to.y);
}

void Shrinker::addRow(Bytes rgba) {
    for (size_t x = 0; x < rowSums_.size(); ++x) {
        vec4 sum(0);
        for (size_t source = columnEdges_[x]; source < columnEdges_[x + 1]; ++source) {
            const auto texel = load<Texel>(rgba, sizeof(Texel) * source);
            const float alpha = texel.a * (1 / 255.0F);
            const vec3 value(linear_[texel.r], linear_[texel.g], linear_[texel.b]);
            sum += vec4(use_.alphaIsCoverage ? value * alpha : value, alpha);
        }
        rowSums_[x] = sum * (1.0F / (columnEdges_[x + 1] - columnEdges_[x]));
    }
    repeatRow();
}

void Shrinker::repeatRow() {
    for (size_t x = 0; x < sums_.size(); ++x) sums_[x] += rowSums_[x];
    ++rowsSummed_;
    if (++rowsAdded_ == (rowsFinished_ + 1) * from_.y / result_.size.y) finishRow();
}

void Shrinker::finishRow() {
    std::byte* out = &result_.mips[0][sizeof(Texel) * result_.size.x * rowsFinished_++];
    for (vec4& sum : sums_) {
        const vec4 mean = sum / static_cast<float>(rowsSummed_);
        const bool weighed = use_.alphaIsCoverage && mean.a > 0;
        const Texel texel = encodeTexel(weighed ? vec4(vec3(mean) / mean.a, mean.a) : mean, use_.content);
        std::memcpy(out, &texel, sizeof texel);
        out += sizeof texel;
        sum = vec4(0);
    }
    rowsSummed_ = 0;
}

Texture shrink(const Texture& texture, uvec2 size, const TextureUse& use) {
    Shrinker shrinker(texture.size, size, use);
    const size_t rowBytes = sizeof(Texel) * texture.size.x;
    for (uint y = 0; y < texture.size.y; ++y) shrinker.addRow(texture.mips[0].span().subspan(y * rowBytes, rowBytes));
    return shrinker.take();
}

}  // namespace farframe::render::gltf
