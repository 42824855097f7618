import { create } from "@bufbuild/protobuf";
import { sha256 } from "@noble/hashes/sha2";
import { bytesToHex } from "@noble/hashes/utils";
import { AssetService, FileRefSchema, ProgressSchema, SceneSourceSchema } from "../api.js";
import type { FileRef, Progress, SceneSource, View } from "../api.js";
import type { Gateway } from "../link/gateway.js";
import type { NamedFiles } from "./dropped.js";
import { findResources } from "./scene_files.js";

const PIECE_BYTES = 1 << 20;
/** The browser's own SHA-256 is quicker, but takes a file only whole. */
const LARGEST_HASHED_WHOLE = 256 << 20;

async function* piecesOf(file: Blob): AsyncGenerator<Uint8Array> {
  for (let start = 0; start < file.size; start += PIECE_BYTES)
    yield new Uint8Array(await file.slice(start, start + PIECE_BYTES).arrayBuffer());
}

export function filesOf({ scene, environment, edits }: Partial<View>): FileRef[] {
  const models = Object.values(edits?.additions ?? {}).map(({ content }) => content.case === "model" && content.value);
  return [scene, ...models]
    .flatMap((model) => (model && model.source.case === "files" ? model.source.value : []))
    .flatMap(({ document, resources }) => [document, ...Object.values(resources)])
    .concat(environment)
    .filter((file) => file !== undefined);
}

/** Knows the user's files by their hashes, so that they can go again to a server that has lost them. */
export class Uploads {
  readonly #known = new Map<string, File>();
  readonly #gateway: Gateway;
  readonly #onProgress: (progress: Progress) => void;

  constructor(gateway: Gateway, onProgress: (progress: Progress) => void) {
    this.#gateway = gateway;
    this.#onProgress = onProgress;
  }

  async addScene(path: string, files: NamedFiles): Promise<SceneSource> {
    const resources = await findResources(path, files);
    const used = new Set([path, ...resources.values()]);
    const references = await this.#add([...files].flatMap(([name, file]) => (used.has(name) ? file : [])));
    const referenceTo = (name: string) => references.get(files.get(name)) ?? {};
    const value = {
      document: referenceTo(path),
      resources: Object.fromEntries([...resources].map(([uri, name]) => [uri, referenceTo(name)])),
    };
    return create(SceneSourceSchema, { source: { case: "files", value } });
  }

  async addFile(file: File): Promise<FileRef | undefined> {
    return (await this.#add([file])).get(file);
  }

  /** Sends those of the view's files that the server lacks. Returns whether all of them were at hand. */
  async send(view: Partial<View>): Promise<boolean> {
    const hashes = [...new Set(filesOf(view).map((file) => file.sha256))];
    const missing = (await this.#gateway.ask(AssetService.method.findMissing, { sha256: hashes })).sha256;
    const queue = [...this.#known].filter(([hash]) => missing.includes(hash));
    const advance = this.#stage(
      "uploading",
      queue.map(([, file]) => file),
    );
    for (const [hash, file] of queue) {
      const call = this.#gateway.open(AssetService.method.upload);
      const header = { file: { sha256: hash, name: file.name }, bytes: BigInt(file.size) };
      call.send({ part: { case: "header", value: header } });
      try {
        for await (const value of piecesOf(file)) {
          await call.drained();
          if (call.ended) break;
          call.send({ part: { case: "data", value } });
          advance(value.length);
        }
        call.sendNoMore();
        await call.lastAnswer();
      } finally {
        call.cancel();
      }
    }
    return queue.length === missing.length;
  }

  async #add(files: File[]): Promise<Map<File | undefined, FileRef>> {
    const advance = this.#stage("reading", files);
    const references = new Map<File, FileRef>();
    for (const file of files) {
      const hash = bytesToHex(await digestOf(file, advance));
      this.#known.set(hash, file);
      references.set(file, create(FileRefSchema, { sha256: hash, name: file.name }));
    }
    return references;
  }

  #stage(stage: string, files: File[]): (bytes: number) => void {
    const total = BigInt(files.reduce((sum, file) => sum + file.size, 0));
    let done = 0n;
    return (bytes) => this.#onProgress(create(ProgressSchema, { stage, done: (done += BigInt(bytes)), total }));
  }
}

async function digestOf(file: File, advance: (bytes: number) => void): Promise<Uint8Array> {
  if (isSecureContext && file.size <= LARGEST_HASHED_WHOLE) {
    advance(file.size);
    return new Uint8Array(await crypto.subtle.digest("SHA-256", await file.arrayBuffer()));
  }
  const hash = sha256.create();
  for await (const piece of piecesOf(file)) {
    hash.update(piece);
    advance(piece.length);
  }
  return hash.digest();
}
