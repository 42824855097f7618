#include "render/scene/rays/ray_tracer.h"

#if FARFRAME_EMBREE >= 4
#include <embree4/rtcore.h>
#else
#include <embree3/rtcore.h>
#endif

#include <algorithm>
#include <numeric>

#include "render/base/error.h"

namespace farframe::render {
namespace {

RTCRay embreeRay(vec3 origin, vec3 direction, float reach) {
    return {origin.x, origin.y, origin.z, 0, direction.x, direction.y, direction.z, 0, reach, ~0U, 0, 0};
}

/// Calls rtcIntersect1 or rtcOccluded1, whose arguments differ between Embree's versions.
template <typename Function, typename Query>
void cast(Function function, RTCScene scene, Query& query) {
#if FARFRAME_EMBREE >= 4
    function(scene, &query, nullptr);
#else
    RTCIntersectContext context;
    rtcInitIntersectContext(&context);
    function(scene, &context, &query);
#endif
}

void checkEmbree(RTCDevice device) {
    const RTCError error = rtcGetDeviceError(device);
    if (error == RTC_ERROR_NONE) return;
    fail(ErrorKind::internal,
         "Embree could not prepare the scene for rays (error {}); set probes=false and culling.visibility_set=false.",
         static_cast<int>(error));
}

}  // namespace

RayTracer::RayTracer(std::span<const vec3> corners) {
    // One thread builds the same tree each time, so ties between triangles fall the same way.
    static RTCDeviceTy* const device = rtcNewDevice("threads=1");
    if (device == nullptr) checkEmbree(device);
    scene_ = {rtcNewScene(device), rtcReleaseScene};
    rtcSetSceneFlags(scene_.get(), RTC_SCENE_FLAG_ROBUST);

    const std::shared_ptr<RTCGeometryTy> mesh(rtcNewGeometry(device, RTC_GEOMETRY_TYPE_TRIANGLE), rtcReleaseGeometry);
    auto* vertices = static_cast<vec3*>(rtcSetNewGeometryBuffer(mesh.get(), RTC_BUFFER_TYPE_VERTEX, 0,
                                                                RTC_FORMAT_FLOAT3, sizeof(vec3), corners.size()));
    auto* indices = static_cast<uint*>(rtcSetNewGeometryBuffer(mesh.get(), RTC_BUFFER_TYPE_INDEX, 0, RTC_FORMAT_UINT3,
                                                               sizeof(uvec3), corners.size() / 3));
    checkEmbree(device);
    std::ranges::copy(corners, vertices);
    std::iota(indices, indices + corners.size(), 0U);
    rtcCommitGeometry(mesh.get());
    rtcAttachGeometry(scene_.get(), mesh.get());
    rtcCommitScene(scene_.get());
    checkEmbree(device);
}

std::optional<RayHit> RayTracer::trace(vec3 origin, vec3 direction, float reach) const {
    RTCRayHit query{.ray = embreeRay(origin, direction, reach), .hit = {.geomID = RTC_INVALID_GEOMETRY_ID}};
    cast(rtcIntersect1, scene_.get(), query);
    const RTCHit& hit = query.hit;
    if (hit.geomID == RTC_INVALID_GEOMETRY_ID) return std::nullopt;
    const vec3 front = glm::normalize(dvec3(hit.Ng_x, hit.Ng_y, hit.Ng_z));
    const bool onBack = glm::dot(front, direction) > 0;
    return RayHit{.distance = query.ray.tfar,
                  .position = origin + direction * query.ray.tfar,
                  .normal = onBack ? -front : front,
                  .onBack = onBack,
                  .triangle = hit.primID,
                  .weights = {1 - hit.u - hit.v, hit.u, hit.v}};
}

bool RayTracer::sees(vec3 from, vec3 to) const {
    return !isBlocked(from, to - from, 1);
}

bool RayTracer::isBlocked(vec3 origin, vec3 direction, float reach) const {
    RTCRay ray = embreeRay(origin, direction, reach);
    cast(rtcOccluded1, scene_.get(), ray);
    return ray.tfar < 0;
}

}  // namespace farframe::render
