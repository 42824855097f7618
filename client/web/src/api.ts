// The messages and services of proto/, as build.js generates them.
export * from "../generated/farframe/v1/asset_service_pb.js";
export * from "../generated/farframe/v1/edits_pb.js";
export * from "../generated/farframe/v1/frame_pb.js";
export * from "../generated/farframe/v1/render_service_pb.js";
export * from "../generated/farframe/v1/scene_pb.js";
export * from "../generated/farframe/v1/view_pb.js";
