#include "render/passes/simulation/ripples/ponds.h"
#include "render/passes/simulation/ripples/ripples.h"
#include "render/passes/simulation/ripples/shaders.h"

namespace farframe::render {
namespace {

constexpr uint kReadBackFrames = 2;
// What floats is wider than a ripple, and so leans less than the water does.
constexpr float kFloaterLean = 0.5F;

/// Lifts a node, and tilts it about its origin.
mat4 riding(const WaveReading& waves, vec3 origin) {
    const vec3 up = glm::normalize(vec3(-kFloaterLean * waves.slope.x, 1, -kFloaterLean * waves.slope.y));
    const vec3 along = glm::normalize(glm::cross(up, vec3(0, 0, 1)));
    const mat3 tilt(along, up, glm::cross(along, up));
    mat4 displacement(tilt);
    displacement[3] = vec4(origin - tilt * origin + vec3(0, waves.height, 0), 1);
    return displacement;
}

}  // namespace

void floatOnRipples(const Frame& frame, const Ripples& ripples) {
    Graph& graph = frame.graph;
    std::vector<uint> nodes;
    std::vector<WaveProbe> probes;
    for (const Pond& pond : pondsOf(frame.scene).all) {
        for (const uint node : pond.floaters) {
            nodes.push_back(node);
            probes.push_back({ripples.placeOf(pond.instance), frame.pose.worldFromNode(node)[3]});
        }
    }
    if (nodes.empty()) return;

    const std::shared_ptr<const HostCopy> arrived = graph.arrived("wave_readings");
    if (arrived && frame.index >= kReadBackFrames) {
        for (size_t i = 0; i < nodes.size(); ++i) {
            frame.pose.displace(nodes[i], riding(arrived->as<WaveReading>()[i], probes[i].position));
        }
    }
    if (frame.stillFrames < kReadBackFrames) graph.report().converged = false;

    const Buffer readings = graph.table<WaveReading>(
        "wave_readings", probes.size(),
        {"The water under each floating node. The host gets it two frames later, and moves the node.",
         {realField("height", 1, "scene units"), realField("slope", 2)}});
    graph.pass("ripples", shaders::wave_probes)
        .use(ripples)
        .read("Probes", graph.upload(probes))
        .write("Readings", readings)
        .dispatch(readings.rows);
    graph.readBack("wave_readings", readings);
}

}  // namespace farframe::render
