export type * from "./api.js";
export { CallError } from "./link/gateway.js";
export type { Status } from "./link/session.js";
export { droppedFiles, type NamedFiles } from "./files/dropped.js";
export { FarframeView, type Notice, type ViewEvents } from "./view/element.js";
