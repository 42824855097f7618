// A dump's folder, as docs/dumps.md describes it, in a ZIP file.
import { create, toJson, type DescMessage, type MessageShape } from "@bufbuild/protobuf";
import * as api from "../api.js";
import { arraysOf } from "../link/arrays.js";
import type { Gateway } from "../link/gateway.js";
import { Zip } from "./zip.js";

type Json = Record<string, unknown>;

const NPY_TYPES: Partial<Record<api.Array_Type, string>> = {
  [api.Array_Type.UINT8]: "|u1",
  [api.Array_Type.UINT32]: "<u4",
};

/** frame.json's spelling: all fields, numbers as numbers, vectors as lists, and "uint8" for TYPE_UINT8. */
function plain<Schema extends DescMessage>(schema: Schema, message: MessageShape<Schema> = create(schema)): Json {
  const json = toJson(schema, message, { useProtoFieldName: true, alwaysEmitImplicit: true });
  return JSON.parse(JSON.stringify(json), (key, value: unknown) => {
    if (typeof value === "object")
      return Object.keys(value ?? {}).join() === "x,y,z" ? Object.values(value ?? {}) : value;
    if (typeof value !== "string") return value;
    if (["kind", "type", "form"].includes(key)) return value.replace(/^[A-Z]+_/, "").toLowerCase();
    return /^(bytes|[a-z]+_count)$/.test(key) ? Number(value) : value;
  }) as Json;
}

function shapeOf({ layers, size, channels }: api.Array): number[] {
  return [...(layers > 1 ? [layers] : []), size?.height ?? 0, size?.width ?? 0, ...(channels > 1 ? [channels] : [])];
}

/** NPY 1.0, as numpy.lib.format documents it. */
function npyHeader(info: api.Array): BlobPart[] {
  const type = NPY_TYPES[info.type] ?? "<f4";
  const fields = `{'descr': '${type}', 'fortran_order': False, 'shape': (${shapeOf(info).join(", ")}), }`;
  const padded = `${fields}${" ".repeat(63 - ((10 + fields.length) % 64))}\n`;
  return [Uint8Array.of(0x93), "NUMPY\x01\x00", Uint16Array.of(padded.length), padded];
}

function entryOf(info: api.Array): Json {
  const { address: name, buffer, ...parts } = plain(api.ArraySchema, info);
  const { meaning, ...resource } = buffer as Json;
  return { name, file: `${info.address}.npy`, shape: shapeOf(info), ...parts, meaning, resource };
}

/** As `--edits` takes them. A model goes by its label, since a page knows no paths. */
function editsJson(edits = create(api.EditsSchema)): Json {
  const add = Object.entries(edits.additions).map(([slot, { name, parent, content }]) => {
    const { source } = content.case === "model" ? content.value : create(api.SceneSourceSchema);
    return {
      ...{ name, slot: Number(slot), parent: parent || undefined },
      light: content.case === "light" ? plain(api.AddedLightSchema, content.value) : undefined,
      scene: source.case === "name" ? source.value : undefined,
      file: source.case === "files" ? source.value.document?.name : undefined,
    };
  });
  const changes = toJson(api.EditsSchema, { ...edits, additions: {} }, { useProtoFieldName: true });
  return { ...(add.length > 0 && { add }), ...(changes as Json) };
}

function frameJson(header: api.DumpResponse_Header, taps: api.Tap[], arrays: api.Array[]): Json {
  const { scene, pipeline, settings } = plain(api.DescriptionSchema, header.description);
  const { size, time_seconds, statistics, warnings } = plain(api.FrameInfoSchema, header.info);
  const camera = header.info?.camera;
  const {
    camera: pose,
    world_up,
    intrinsics = null,
    near_clip = null,
    far_clip = null,
  } = plain(api.FrameCameraSchema, camera);
  const rowsOf = (matrix: number[] = []) => [0, 4, 8, 12].map((start) => matrix.slice(start, start + 4));
  const matrices = { view_from_world: rowsOf(camera?.viewFromWorld), clip_from_view: rowsOf(camera?.clipFromView) };
  const passes = header.description?.layout?.passes.map((pass, i) => ({
    ...plain(api.PassSchema, pass),
    gpu_ms: header.info?.passGpuMs[i] ?? 0,
  }));
  // A live session frames a whole clip and a still only one pose, so the camera is not left to the scene again.
  const view = header.view && { ...header.view, camera: camera?.camera };
  const still = create(api.DumpRequestSchema, { source: { case: "still", value: { view } }, taps });
  const request = toJson(api.DumpRequestSchema, still, { useProtoFieldName: true });
  return {
    format: "farframe-dump/1",
    file_format: "npy",
    ...{ scene, pipeline, size, time_seconds },
    camera: { ...(pose as Json), near_clip, far_clip, world_up, ...matrices, intrinsics },
    ...{ settings, statistics, warnings, passes },
    edits: editsJson(view?.edits),
    buffers: arrays.map(entryOf),
    source: { scripted: false, scene_path: "", environment_path: "", model_paths: {}, request },
  };
}

/** Every buffer of the session's newest frame. `onProgress` gets the share that has come. */
export async function dumpArchive(
  gateway: Gateway,
  sessionId: string,
  onProgress: (share: number) => void,
): Promise<File> {
  const taps = [create(api.TapSchema, { address: "all" })];
  const call = gateway.stream(api.RenderService.method.dump, { source: { case: "sessionId", value: sessionId }, taps });
  const [zip, arrays] = [new Zip(), [] as api.Array[]];
  let header = create(api.DumpResponse_HeaderSchema);
  const folder = () => `farframe-frame${String(header.info?.number)}`;
  for await (const { info, bytes } of arraysOf(call, (event) => event.case === "header" && (header = event.value))) {
    if (/(^|\/)[./]|\\/.test(info.address)) throw new Error(`The buffer name "${info.address}" is not fit for a file.`);
    await zip.add(`${folder()}/${info.address}.npy`, new Blob([...npyHeader(info), bytes]));
    onProgress(arrays.push(info) / header.arrayCount);
  }
  await zip.add(`${folder()}/frame.json`, new Blob([JSON.stringify(frameJson(header, taps, arrays), null, 2), "\n"]));
  return new File([zip.finish()], `${folder()}.zip`, { type: "application/zip" });
}
