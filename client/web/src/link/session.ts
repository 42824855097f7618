import { RenderService } from "../api.js";
import type { Description, Frame, Payload, Progress, StreamResponse, VideoPacket, View } from "../api.js";
import type { StreamRequestSchema, StreamResponseSchema, WatchRequestSchema, WatchResponseSchema } from "../api.js";
import { Lossless } from "./arrays.js";
import { asCallError, CallError, Code, sleep, type Call, type Gateway } from "./gateway.js";
import { InputLog, onlyMovesCamera, type Change } from "./input_log.js";

export type Status =
  { link: "connecting" | "open"; progress?: Progress } | { link: "interrupted" | "ended"; error: CallError };

/** What one frame carries, by subscription. */
export type Payloads = Map<number, VideoPacket | Lossless>;

interface Listener {
  /** Says whether the pictures could be shown. The frame is acknowledged after that. */
  draw(payloads: Payloads): Promise<boolean>;
  onFrame(payloads: Payloads): void;
  onStatus(): void;
  onRejected(sentence: string): void;
  /** Uploads what the server lacks of the view's files. */
  restore(view: View): Promise<void>;
}

type Stream = Call<typeof StreamRequestSchema, typeof StreamResponseSchema>;
type Watch = Call<typeof WatchRequestSchema, typeof WatchResponseSchema>;

/** A server sends heartbeats to a silent client, so one that says nothing for this long is gone. */
const SILENCE_MS = 45_000;
/** After a loss, a server may be full with sessions that it has not yet given up. */
const RECOVERY_MS = 45_000;
/** Each message wakes three processes, and only the newest camera is rendered. */
const MOVES_PER_FRAME = 2;

/** A live session, or with an invitation a spectator. It connects again by the rules in docs/protocol.md. */
export class Session {
  readonly log = new InputLog();
  invitation = "";
  status: Status = { link: "connecting" };
  id = "";
  description?: Description;
  frame?: Frame;
  /** From a move of the camera to its picture, if the newest frame is the first to show one. */
  latencyMs?: number;
  frameBytes = 0;
  readonly #gateway: Gateway;
  readonly #listener: Listener;
  #call?: Stream | Watch;
  #stream?: Stream;
  #run?: AbortController;
  #answered = false;
  #flushedAt = -Infinity;
  #flushTimer = 0;

  constructor(gateway: Gateway, listener: Listener) {
    this.#gateway = gateway;
    this.#listener = listener;
  }

  start(): void {
    this.stop();
    this.log.startOver();
    this.#run = new AbortController();
    this.#report({ link: "connecting" });
    void this.#keepConnected(this.#run.signal);
  }

  stop(): void {
    this.#run?.abort();
    this.#call?.cancel();
  }

  change(change: Change): void {
    this.log.add(change);
    const interval = Math.min(this.frame?.renderMs ?? 0, 100) / MOVES_PER_FRAME;
    const wait = onlyMovesCamera(change) ? this.#flushedAt + interval - performance.now() : 0;
    if (wait <= 0) this.#flush();
    else this.#flushTimer ||= window.setTimeout(() => this.#flush(), wait);
  }

  #flush(): void {
    clearTimeout(this.#flushTimer);
    [this.#flushTimer, this.#flushedAt] = [0, performance.now()];
    if (!this.#stream || this.#stream.ended) return;
    for (const value of this.log.takeUnsent()) this.#stream.send({ message: { case: "input", value } });
  }

  #report(status: Status): void {
    this.status = status;
    this.#listener.onStatus();
  }

  async #keepConnected(stopped: AbortSignal): Promise<void> {
    let lostAt: number | undefined;
    for (let failures = 0, restored = false; ; ++failures) {
      const error = await this.#follow().then(() => new CallError(Code.ok, "The session has ended."), asCallError);
      if (stopped.aborted) return;
      this.id = "";
      const opened = this.#answered;
      if (opened && error.code === Code.unavailable) [lostAt, failures] = [performance.now(), 0];
      const recovering = lostAt !== undefined && performance.now() - lostAt < RECOVERY_MS;

      if (error.code === Code.missingFile && (!restored || recovering)) {
        restored = true;
        await this.#listener.restore(this.log.wanted.view).catch(() => undefined); // the next stream will say why
      } else if (
        error.code === Code.unavailable ? lostAt !== undefined : error.code === Code.exhausted && recovering && !opened
      ) {
        restored = false;
        const verdict = opened && !error.message.includes("shutting down") ? this.log.noteBrokenStream() : "again";
        const pattern = `This view keeps ending its stream, so it was given up. ${error.message}`;
        if (verdict === "hopeless") return this.#report({ link: "ended", error: new CallError(Code.aborted, pattern) });
        if (verdict === "withdrawn") this.#listener.onRejected(pattern);
        this.#report({ link: "interrupted", error });
      } else {
        return this.#report({ link: "ended", error });
      }
      await sleep(Math.min(100 * 2 ** failures, 2000));
      if (stopped.aborted as boolean) return;
    }
  }

  #open(): Stream | Watch {
    const { invitation } = this;
    if (invitation) {
      const watch = this.#gateway.open(RenderService.method.watch, invitation.split(".")[0]);
      watch.send({ message: { case: "join", value: { invitation } } });
      return watch;
    }
    this.#stream = this.#gateway.open(RenderService.method.stream);
    this.#stream.send({ message: { case: "input", value: this.log.restart() } });
    this.#flush();
    return this.#stream;
  }

  async #follow(): Promise<void> {
    this.#answered = false;
    const call = (this.#call = this.#open());
    let payloads: Payloads = new Map();
    let description = this.description;
    let watchdog = 0;
    try {
      for await (const answer of call) {
        this.#answered = true;
        clearTimeout(watchdog);
        watchdog = window.setTimeout(() => call.cancel(Code.unavailable, "The server has fallen silent."), SILENCE_MS);
        const { event } = answer.$typeName === "farframe.v1.WatchResponse" ? (answer.event ?? {}) : answer;
        if (event?.case === "description") description = event.value;
        if (event?.case === "payload") gather(payloads, event.value);
        if (event?.case === "heartbeat") call.send({ message: event });
        if (event?.case !== "frame") {
          this.#note(event);
          continue;
        }
        const drawn = await this.#listener.draw(payloads);
        if (call !== this.#call) return;
        call.send({ message: { case: "acknowledgement", value: { frameNumber: event.value.info?.number } } });
        [this.frame, this.description] = [event.value, description];
        [this.frameBytes, call.receivedBytes] = [call.receivedBytes, 0];
        this.latencyMs = this.log.confirm(event.value);
        if (this.status.link !== "open" || (this.status.progress && this.log.caughtUp)) this.#report({ link: "open" });
        this.#listener.onFrame(payloads);
        payloads = new Map();
        if (!drawn && this.invitation) call.cancel(Code.unavailable, "The video could not be decoded.");
        else if (!drawn) this.change({ keyframe: true });
      }
    } finally {
      clearTimeout(watchdog);
    }
  }

  #note(event?: StreamResponse["event"]): void {
    if (event?.case === "opened") this.id = event.value.sessionId;
    if (event?.case === "progress")
      this.#report({ link: this.status.link === "open" ? "open" : "connecting", progress: event.value });
    if (event?.case === "rejection") {
      this.log.reject(event.value.inputSequence);
      if (this.status.link === "open") this.#report({ link: "open" });
      this.#listener.onRejected(event.value.message);
    }
  }
}

function gather(payloads: Payloads, { subscriptionId, part }: Payload): void {
  const begun = payloads.get(subscriptionId);
  if (part.case === "video") {
    payloads.set(subscriptionId, part.value);
  } else if (part.case === "array") {
    payloads.set(subscriptionId, new Lossless(part.value));
  } else if (begun instanceof Lossless) {
    if (part.case === "chunk") begun.add(part.value);
  } else if (begun && part.case === "videoContinued") {
    const data = new Uint8Array(begun.data.length + part.value.length);
    data.set(begun.data);
    data.set(part.value, begun.data.length);
    begun.data = data;
  }
}
