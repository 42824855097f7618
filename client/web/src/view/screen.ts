import { create } from "@bufbuild/protobuf";
import { Form, SubscriptionSchema, type Size, type Subscription, type Tap, type VideoPacket } from "../api.js";
import { contextOf, Lossless } from "../link/arrays.js";
import type { Payloads } from "../link/session.js";

/** Without video, moving pictures are lossless too, and so have to be small. */
const DRAFT_PIXELS = 200_000;
const ONLY_AT_REST_SECONDS = 3600;
const COLOR_SPACE = { primaries: "bt709", matrix: "bt709", transfer: "iec61966-2-1", fullRange: false } as const;

/** Why this browser cannot show video; empty if it can. */
export async function videoObstacle(): Promise<string> {
  if (!isSecureContext) return "Browsers decode video only over HTTPS or on localhost";
  if (!("VideoDecoder" in window)) return "This browser has no WebCodecs";
  const { supported } = await VideoDecoder.isConfigSupported({ codec: "avc1.640028" });
  return supported ? "" : "This browser cannot decode H.264";
}

/** The profile and level, from the sequence parameter set that leads a keyframe. */
function codecOf(data: Uint8Array): string {
  const at = data.findIndex((byte, i) => (byte & 31) === 7 && data[i - 1] === 1 && data[i - 2] === 0 && !data[i - 3]);
  return `avc1.${Array.from(data.subarray(at + 1, at + 4), (byte) => byte.toString(16).padStart(2, "0")).join("")}`;
}

/** A canvas that shows one buffer: as video while it changes, and exactly when it rests. */
export class Screen {
  readonly canvas = document.createElement("canvas");
  lossless = false;
  readonly #id: number;
  #decoder?: VideoDecoder;
  #decoded?: (picture?: VideoFrame) => void;
  #timestamp = 0;

  /** It takes this subscription ID and the next. */
  constructor(id: number) {
    this.#id = id;
  }

  subscriptions(tap: Tap, withVideo: boolean, { width, height }: Size): Subscription[] {
    const id = this.#id;
    if (withVideo)
      return [create(SubscriptionSchema, { id, tap, delivery: { case: "video", value: { losslessStill: true } } })];
    const scale = Math.min(1, Math.sqrt(DRAFT_PIXELS / (width * height)));
    const size = { width: Math.ceil(width * scale), height: Math.ceil(height * scale) };
    return [
      { id, delivery: { case: "lossless", value: { form: Form.PREVIEW, size } } } as const,
      {
        id: id + 1,
        delivery: { case: "lossless", value: { form: Form.PREVIEW } },
        intervalSeconds: ONLY_AT_REST_SECONDS,
      } as const,
    ].map((subscription) => create(SubscriptionSchema, { ...subscription, tap }));
  }

  /** Returns false if it needs a keyframe. */
  async draw(payloads: Payloads): Promise<boolean> {
    const payload = payloads.get(this.#id + 1) ?? payloads.get(this.#id);
    if (!payload) return true;
    if (payload instanceof Lossless) {
      payload.drawOn(this.canvas);
    } else {
      const picture = await this.#decode(payload);
      if (!picture) return false;
      const { width = picture.displayWidth, height = picture.displayHeight } = payload.size ?? {};
      contextOf(this.canvas, width, height)?.drawImage(picture, 0, 0); // the canvas crops it
      picture.close();
    }
    this.lossless = payload instanceof Lossless;
    return true;
  }

  close(): void {
    if (this.#decoder?.state === "configured") this.#decoder.close();
    this.#decoded?.();
  }

  #decode({ keyframe, data }: VideoPacket): Promise<VideoFrame | undefined> {
    if (keyframe) {
      this.close();
      this.#decoder = new VideoDecoder({
        output: (picture) => this.#decoded?.(picture),
        error: () => this.#decoded?.(),
      });
      this.#decoder.configure({
        codec: codecOf(data),
        optimizeForLatency: true,
        colorSpace: COLOR_SPACE as VideoColorSpaceInit,
      });
    }
    return new Promise((decoded) => {
      if (this.#decoder?.state !== "configured") return decoded(undefined);
      // A decoder that holds a picture back until the next packet must not stop the stream.
      const patience = setTimeout(() => decoded(undefined), 5000);
      this.#decoded = (picture) => {
        clearTimeout(patience);
        this.#decoded = (late) => late?.close();
        decoded(picture);
      };
      this.#decoder.decode(
        new EncodedVideoChunk({ type: keyframe ? "key" : "delta", timestamp: ++this.#timestamp, data }),
      );
    });
  }
}
