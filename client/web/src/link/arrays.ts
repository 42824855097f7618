import { decompress } from "fzstd";
import { Array_Type, type Array as ArrayInfo, type Chunk, type DumpResponse } from "../api.js";

/** A lossless copy of a buffer, which fills as its chunks come. */
export class Lossless {
  readonly bytes: Uint8Array<ArrayBuffer>;
  #filled = 0;

  constructor(readonly info: ArrayInfo) {
    const elementSize = info.type === Array_Type.UINT8 ? 1 : 4;
    this.bytes = new Uint8Array(info.layers * this.height * this.width * info.channels * elementSize);
  }

  get width(): number {
    return this.info.size?.width ?? 0;
  }

  get height(): number {
    return this.info.size?.height ?? 0;
  }

  get whole(): boolean {
    return this.#filled === this.bytes.length;
  }

  get elements(): Uint8Array | Uint32Array | Float32Array {
    if (this.info.type === Array_Type.UINT8) return this.bytes;
    return new (this.info.type === Array_Type.UINT32 ? Uint32Array : Float32Array)(this.bytes.buffer);
  }

  add(chunk: Chunk): void {
    const bytes = decompress(chunk.zstd);
    this.bytes.set(bytes, this.#filled);
    this.#filled += bytes.length;
  }

  /** Of a preview. */
  drawOn(canvas: HTMLCanvasElement): void {
    const image = new ImageData(new Uint8ClampedArray(this.bytes.buffer), this.width);
    contextOf(canvas, image.width, image.height)?.putImageData(image, 0, 0);
  }
}

export function contextOf(canvas: HTMLCanvasElement, width: number, height: number): CanvasRenderingContext2D | null {
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  return canvas.getContext("2d", { alpha: false });
}

/** A dump's arrays, each as soon as it is whole. Its other events go to `onEvent`. */
export async function* arraysOf(
  dump: AsyncIterable<DumpResponse>,
  onEvent?: (event: DumpResponse["event"]) => void,
): AsyncGenerator<Lossless> {
  let array: Lossless | undefined;
  for await (const { event } of dump) {
    if (event.case === "array") array = new Lossless(event.value);
    else if (event.case === "chunk") array?.add(event.value);
    else onEvent?.(event);
    if (!array?.whole) continue;
    yield array;
    array = undefined;
  }
}
