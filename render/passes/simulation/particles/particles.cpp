#include "render/passes/simulation/particles/particles.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "render/graph/recorder.h"
#include "render/passes/simulation/emission.h"
#include "render/passes/simulation/particles/params.h"
#include "render/passes/simulation/particles/shaders.h"
#include "render/passes/simulation/ripples/ponds.h"

namespace farframe::render {
namespace {

const Setting<float> kParticleRate{
    "particles.rate", 1, {0, 10}, "Scales how many embers and puffs of smoke each emitter gives; 0 turns them off."};

constexpr double kMaxParticles = 16384;

struct ParticleSource {
    uint node = 0;
    Emitter emitter;
    std::optional<float> waterLevel;  // under drips

    double alive() const { return double{emitter.rate} * emitter.lifetime; }
};

/// By kind. Drips that reach no water are left out.
std::vector<ParticleSource> findParticleSources(const Frame& frame) {
    const std::vector<Node>& nodes = frame.scene.scene->data().nodes;
    std::vector<ParticleSource> sources;
    for (const uint node : frame.scene.emitterNodes) {
        if (nodes[node].emitter->kind == EmitterKind::drips) continue;
        sources.push_back({node, *nodes[node].emitter});
        sources.back().emitter.rate *= frame.settings[kParticleRate];
    }
    for (const Pond& pond : pondsOf(frame.scene).all) {
        for (const uint node : pond.drippers) {
            sources.push_back({node, *nodes[node].emitter, pond.bounds.max.y});
            sources.back().emitter.lifetime = kDripFallSeconds;
        }
    }
    std::erase_if(sources, [&](const ParticleSource& source) {
        return source.alive() <= 0 || !frame.pose.nodes().isVisible(source.node);
    });
    std::ranges::stable_sort(sources, {}, [](const ParticleSource& source) { return source.emitter.kind; });
    return sources;
}

void thinOutParticles(std::vector<ParticleSource>& sources, FrameReport& report) {
    double alive = 0;
    for (const ParticleSource& source : sources) alive += source.alive();
    if (alive <= kMaxParticles) return;
    for (ParticleSource& source : sources) source.emitter.rate *= static_cast<float>(kMaxParticles / alive);
    report.warnings.push_back(fmt::format(
        "The emitters ask for more than {} particles at once, so each gives fewer; lower their rates or lifetimes.",
        kMaxParticles));
}

/// The newest last, and always as many, so that the table keeps its size.
void addBirths(const Frame& frame, const ParticleSource& source, std::vector<ParticleBirth>& births) {
    const Emitter& emitter = source.emitter;
    const EmitterPath path(frame, source.node, emitter.lifetime);
    const int64_t end = bornBetween(emitter.rate, frame.time, frame.time).end;
    for (int64_t number = end - static_cast<int64_t>(std::ceil(source.alive())); number < end; ++number) {
        const double time = static_cast<double>(number) / emitter.rate;
        const vec4 randoms = birthRandoms(source.node, number);
        const vec3 origin = path.at(time);
        births.push_back({.position = origin + offsetOnDisc(emitter, randoms),
                          .life = static_cast<float>(glm::clamp((frame.time - time) / emitter.lifetime, 0.0, 1.0)),
                          .color = emitter.color,
                          .radius = emitter.size,
                          .emitter = origin,
                          .rise = source.waterLevel ? *source.waterLevel - origin.y : emitter.speed * emitter.lifetime,
                          .random = {randoms.z, randoms.w},
                          .phase = static_cast<float>(2 * std::numbers::pi * glm::fract(time / emitter.lifetime)),
                          .lifetime = emitter.lifetime,
                          .kind = static_cast<uint>(emitter.kind)});
    }
}

ParticleRows rowsOfKind(const std::vector<ParticleBirth>& births, uint kind) {
    const auto run = std::ranges::equal_range(births, kind, {}, &ParticleBirth::kind);
    return {static_cast<uint>(run.begin() - births.begin()), static_cast<uint>(run.size())};
}

}  // namespace

Particles simulateParticles(const Frame& frame) {
    Graph& graph = frame.graph;
    std::vector<ParticleSource> sources = findParticleSources(frame);
    if (sources.empty()) return {};
    thinOutParticles(sources, graph.report());
    std::vector<ParticleBirth> births;
    for (const ParticleSource& source : sources) addBirths(frame, source, births);

    const Buffer table = graph.table<Particle>(
        "particles", births.size(),
        {"Embers, then smoke, then drips; a dead particle has no radius. Space is the scene's, less the centre of its "
         "bounds.",
         {realField("position", 3, "scene units"), realField("radius", 1, "scene units"), radianceField("color"),
          realField("density", 1, "optical depth"), realField("velocity", 3, "scene units a second"),
          realField("angle", 1, "radians")}});
    graph.pass("particles", shaders::particles)
        .about("Steps each ember, puff of smoke and drip from its birth to the frame's time.")
        .read("Births", graph.upload(births))
        .write("Particles", table)
        .dispatch(table.rows);
    return {table, rowsOfKind(births, kEmberParticle), rowsOfKind(births, kSmokeParticle),
            rowsOfKind(births, kDripParticle)};
}

void drawSprites(Pass& pass, const Particles& particles, ParticleRows rows, const std::optional<Buffer>& light) {
    pass.read("Particles", particles.table)
        .read("ParticleLight", light)
        .constant("kSpritesAreLit", light.has_value())
        .draw([rows](Recorder& recorder) { recorder.draw(6 * rows.count, 1, 6 * rows.first); });
}

}  // namespace farframe::render
