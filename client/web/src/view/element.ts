import { create, equals, type MessageInitShape as Init } from "@bufbuild/protobuf";
import * as api from "../api.js";
import type { NamedFiles } from "../files/dropped.js";
import { environmentAmong, scenesAmong } from "../files/scene_files.js";
import { Uploads } from "../files/uploads.js";
import { Lossless } from "../link/arrays.js";
import { CallError, Code, Gateway } from "../link/gateway.js";
import type { Change } from "../link/input_log.js";
import { Session, type Payloads, type Status } from "../link/session.js";
import { isComplete, Rig } from "./camera.js";
import { steer } from "./controls.js";
import { followSize } from "./picture_size.js";
import { Screen, videoObstacle } from "./screen.js";
import { Shadow } from "./shadow.js";

export interface Notice {
  kind: "news" | "warning" | "error";
  sentence: string;
}

export interface ViewEvents extends HTMLElementEventMap {
  /** A frame is on the screen. It brings the arrays of `extras`, by their IDs. */
  frame: CustomEvent<Map<number, Lossless>>;
  /** The view, the buffers on show or `frozen` changed. */
  viewchange: CustomEvent<null>;
  status: CustomEvent<Status>;
  notice: CustomEvent<Notice>;
  /** The user clicked this pixel of the picture. */
  pick: CustomEvent<{ x: number; y: number }>;
}

type TapInit = string | Init<typeof api.TapSchema>;
type ViewInit = Exclude<Init<typeof api.ViewSchema>, api.View> | Partial<api.View>;

/** A lone object opens in a studio. */
const DEFAULT_SETTINGS = { presentation: "auto" };
const SETTINGS_OF_ONE_SCENE = ["up_axis", "culling.freeze", "cut", "cut.normal", "cut.offset"];
const SPECTATORS_ID = 4;

const tapOf = (tap: TapInit) => create(api.TapSchema, typeof tap === "string" ? { address: tap } : tap);

/** Shows a live session, and lets the user move through it. docs/web.md describes it. */
export class FarframeView extends HTMLElement {
  static readonly observedAttributes = ["gateway", "token", "watch", "scene", "buffer"];

  /** Makes any call of the API. */
  readonly gateway = new Gateway();
  /** Whether a drag looks around, in place of orbiting. */
  flying = false;
  /** Where Home leads. */
  homeCamera?: api.Camera;
  readonly #first = new Screen(0);
  readonly #second = new Screen(2);
  readonly #shadow = new Shadow(this, this.#first.canvas, this.#second.canvas);
  readonly #uploads = new Uploads(this.gateway, (progress) => this.#showStatus((this.#upload = progress)));
  readonly #session: Session = new Session(this.gateway, {
    draw: async (payloads) =>
      (await Promise.all([this.#first.draw(payloads), this.#second.draw(payloads)])).every(Boolean),
    onFrame: (payloads) => this.#noteFrame(payloads),
    onStatus: () => this.#showStatus(this.#upload),
    onRejected: (sentence) => this.#takeBack(sentence),
    restore: (view) =>
      this.#uploading(async () => void ((await this.#uploads.send(view)) || (await this.gateway.home()))),
  });
  #buffer = tapOf("final");
  #compare?: api.Tap;
  #extras: api.Subscription[] = [];
  #frozen = false;
  #fixedSize?: api.Size;
  #boxSize?: api.Size;
  #obstacle?: string;
  #invited = false;
  #upload?: api.Progress;
  #opened = 0;
  #warnings = new Set<string>();
  #worldUp?: api.Vec3;
  #disconnect?: () => void;

  constructor() {
    super();
    this.#session.change({ view: { settings: DEFAULT_SETTINGS } });
    this.#shadow.showStatus(this.status);
    this.#shadow.retry.onclick = () => this.reconnect();
    steer(this.#shadow.surface, this, (pixel) => this.#emit("pick", pixel));
  }

  connectedCallback(): void {
    const onVisibility = () => {
      if (!this.watching) this.frozen = this.#frozen;
      else if (document.hidden) this.#session.stop();
      else this.reconnect();
    };
    document.addEventListener("visibilitychange", onVisibility);
    const stopFollowing = followSize(this, (size) => {
      const first = !this.#boxSize;
      this.#boxSize = size;
      this.#resize();
      if (first) void this.#start();
    });
    this.#disconnect = () => {
      document.removeEventListener("visibilitychange", onVisibility);
      stopFollowing();
    };
  }

  disconnectedCallback(): void {
    this.#disconnect?.();
    this.#boxSize = undefined;
    for (const part of [this.#first, this.#second]) part.close();
    this.#session.stop();
  }

  attributeChangedCallback(name: string, _: string | null, value: string | null): void {
    if (name === "scene") this.scene = value ?? "";
    if (name === "buffer") this.buffer = value ?? "final";
    if (name === "gateway") this.gateway.url = value ?? location.origin;
    if (name === "token") this.gateway.token = value ?? "";
    if (name === "watch") this.#session.invitation = value ?? "";
    if (["gateway", "token", "watch"].includes(name)) this.reconnect();
  }

  /** Starts a new session with the same view. */
  reconnect(): void {
    if (!this.#boxSize || this.#obstacle === undefined) return;
    if (!this.watching || !this.#obstacle) return this.#session.start();
    const error = new CallError(Code.aborted, `${this.#obstacle}, and watching needs video.`);
    this.#session.status = { link: "ended", error };
    this.#showStatus();
  }

  /** All that decides the picture, as it was asked for. Its size is unset while that follows the element. */
  get view(): api.View {
    return { ...this.#session.log.wanted.view, size: this.#fixedSize };
  }

  set view(view: ViewInit) {
    const whole = create(api.ViewSchema, view as api.View);
    const { scene, environment, size, camera, playback, edits } = whole;
    const settings = { ...DEFAULT_SETTINGS, ...whole.settings };
    this.#worldUp = undefined;
    this.update({ ...whole, scene, environment, size, camera, playback, edits, settings }, { cut: true });
  }

  /** Replaces the parts of the view that are named. If the server refuses, it goes back, with a notice. */
  update(parts: ViewInit, flags: Pick<Change, "cut"> = {}): void {
    const whole = create(api.ViewSchema, parts as api.View);
    const view = Object.fromEntries(Object.keys(parts).map((name) => [name, whole[name as keyof api.View]]));
    if ("size" in parts) view.size = (this.#fixedSize = whole.size) ?? this.#boxSize;
    this.#change({ view, ...flags });
    if ("size" in parts) this.#subscribe();
    if (this.status.link === "ended" && !this.watching) this.reconnect();
  }

  get scene(): api.SceneSource | undefined {
    return this.view.scene;
  }

  /** What named things of the old scene goes, and the rest of the view stays. */
  set scene(scene: string | api.SceneSource | undefined) {
    ++this.#opened;
    this.homeCamera = this.#worldUp = undefined;
    const source =
      typeof scene === "string"
        ? create(api.SceneSourceSchema, scene ? { source: { case: "name", value: scene } } : {})
        : scene;
    const kept = Object.entries(this.settings).filter(([name]) => !SETTINGS_OF_ONE_SCENE.includes(name));
    const playback = { timeSeconds: 0, speed: this.view.playback?.speed };
    const cleared = { subscene: "", variant: "", camera: undefined, edits: undefined };
    if (this.#frozen) this.frozen = false;
    this.update({ scene: source, settings: Object.fromEntries(kept), playback, ...cleared }, { cut: true });
  }

  /** With its pose and lens, once a frame has told them. */
  get camera(): api.Camera | undefined {
    const { camera } = this.view;
    return isComplete(camera) ? camera : this.frame?.info?.camera?.camera;
  }

  set camera(camera: Init<typeof api.CameraSchema> | undefined) {
    this.update({ camera: camera ?? {} }, { cut: true });
  }

  /** Those that were chosen. `description.settings` has the value of each. */
  get settings(): Readonly<Record<string, string>> {
    return this.view.settings;
  }

  set settings(settings: Record<string, string>) {
    this.update({ settings });
  }

  get edits(): api.Edits {
    return this.view.edits ?? create(api.EditsSchema);
  }

  set edits(edits: Init<typeof api.EditsSchema>) {
    this.update({ edits });
  }

  /** The buffer on show: an address, or a tap with its layer, channel and range. */
  get buffer(): api.Tap {
    return this.#buffer;
  }

  set buffer(tap: TapInit) {
    this.#buffer = tapOf(tap);
    this.#subscribe();
  }

  /** A second buffer, right of a line that the user drags. */
  get compare(): api.Tap | undefined {
    return this.#compare;
  }

  set compare(tap: TapInit | undefined) {
    this.#compare = tap === undefined ? tap : tapOf(tap);
    this.#shadow.showWipe(tap !== undefined);
    this.#subscribe();
  }

  /** Further lossless subscriptions, with IDs from 16 on. */
  set extras(subscriptions: Init<typeof api.SubscriptionSchema>[]) {
    this.#extras = subscriptions.map((subscription) => create(api.SubscriptionSchema, subscription));
    this.#subscribe();
  }

  get frozen(): boolean {
    return this.#frozen;
  }

  set frozen(frozen: boolean) {
    this.#frozen = frozen;
    this.#change({ frozen: frozen || document.hidden });
  }

  /** Freezes, or if frozen renders one more frame. */
  step(): void {
    if (this.#frozen) this.#change({ step: true });
    else this.frozen = true;
  }

  get status(): Status {
    return this.#session.status;
  }

  /** Empty while there is no session. */
  get sessionId(): string {
    return this.#session.id;
  }

  get watching(): boolean {
    return this.#session.invitation !== "";
  }

  get description(): api.Description | undefined {
    return this.#session.description;
  }

  get frame(): api.Frame | undefined {
    return this.#session.frame;
  }

  /** Whether the picture shows all that was asked, and will stay as it is. */
  get atRest(): boolean {
    return this.status.link === "open" && this.#session.log.caughtUp && Boolean(this.frame?.idle);
  }

  /** How the newest frame came. */
  get delivery(): { lossless: boolean; bytes: number; latencyMs?: number } {
    return { lossless: this.#first.lossless, bytes: this.#session.frameBytes, latencyMs: this.#session.latencyMs };
  }

  /** The picture. It is only to be read. */
  get canvas(): HTMLCanvasElement {
    return this.#first.canvas;
  }

  move(to: (rig: Rig) => api.Camera): void {
    const [camera, scene] = [this.camera, this.description?.scene];
    // Until a frame shows a camera that was chosen by name, there is no pose to move from.
    const known = isComplete(this.view.camera) || this.#session.log.showsCamera;
    if (!camera || !scene || !known || this.watching || this.#frozen) return;
    this.#change({ view: { camera: to(new Rig(camera, scene, this.frame?.info?.camera?.worldUp)) } });
  }

  /** A pixel's surface, and its value after each pass. */
  async pick(x: number, y: number): Promise<api.ProbeResponse_Result> {
    const { width, height } = this.canvas;
    const request = { source: { case: "sessionId", value: this.sessionId }, x, y, size: { width, height } } as const;
    const { event } = await this.gateway.ask(api.RenderService.method.probe, request);
    return event.case === "result" ? event.value : create(api.ProbeResponse_ResultSchema);
  }

  /** Uploads and opens the scene among the files, with those that it refers to; or else an environment. */
  async open(files: NamedFiles): Promise<void> {
    const turn = ++this.#opened;
    const [path, ...others] = scenesAmong(files);
    const sky = environmentAmong(files);
    await this.#uploading(async () => {
      if (path !== undefined) {
        const scene = await this.#uploads.addScene(path, files);
        await this.#uploads.send({ scene });
        if (turn === this.#opened) this.scene = scene;
        if (others.length > 0) this.#tell("news", `There are ${others.length + 1} scenes; this is ${path}.`);
      } else if (sky) {
        const environment = await this.#uploads.addFile(sky);
        await this.#uploads.send({ environment });
        this.update({ environment });
      } else {
        const formats = "glTF, GLB, OBJ, STL, PLY, FBX or Collada, or an .hdr or .exr sky";
        throw new CallError(Code.invalidArgument, `There is no scene among these files; give ${formats}.`);
      }
    });
  }

  /** An invitation for another element's `watch` attribute. */
  async invite(): Promise<string> {
    this.#invited = true;
    this.#subscribe();
    return (await this.gateway.ask(api.RenderService.method.invite, { sessionId: this.sessionId })).invitation;
  }

  async #start(): Promise<void> {
    this.#obstacle = await videoObstacle();
    if (this.#obstacle && !this.watching)
      this.#tell("warning", `${this.#obstacle}, so the picture is coarser and slower while it moves.`);
    this.#subscribe();
    this.frozen = this.#frozen;
    this.reconnect();
  }

  #change(change: Change): void {
    if (!this.watching) this.#session.change(change);
    this.#emit("viewchange", null);
  }

  #resize(): void {
    const [size, before] = [this.#fixedSize ?? this.#boxSize, this.#session.log.wanted.view.size];
    if (size && before && equals(api.SizeSchema, size, before)) return;
    this.#change({ view: { size } });
    this.#subscribe();
  }

  #subscribe(): void {
    const { view, subscriptions: before } = this.#session.log.wanted;
    const size = view.size ?? create(api.SizeSchema, { width: 1280, height: 720 });
    const subscriptions = [
      ...this.#first.subscriptions(this.#buffer, !this.#obstacle, size),
      ...(this.#compare ? this.#second.subscriptions(this.#compare, !this.#obstacle, size) : []),
      // Spectators see a session's first video, so there has to be one.
      ...(this.#obstacle && this.#invited
        ? [create(api.SubscriptionSchema, { id: SPECTATORS_ID, tap: this.#buffer })]
        : []),
      ...this.#extras,
    ];
    const listOf = (list: api.Subscription[]) => create(api.Input_SubscriptionsSchema, { subscriptions: list });
    if (!equals(api.Input_SubscriptionsSchema, listOf(subscriptions), listOf(before))) this.#change({ subscriptions });
  }

  #takeBack(sentence: string): void {
    const { view, subscriptions } = this.#session.log.wanted;
    this.#fixedSize &&= view.size;
    this.#buffer = subscriptions[0]?.tap ?? this.#buffer;
    this.#tell("error", sentence);
    this.#emit("viewchange", null);
  }

  #noteFrame(payloads: Payloads): void {
    const warnings = new Set([...(this.description?.scene?.warnings ?? []), ...(this.frame?.info?.warnings ?? [])]);
    for (const warning of warnings) if (!this.#warnings.has(warning)) this.#tell("warning", warning);
    this.#warnings = warnings;

    // A camera that was placed for another up axis would show the scene on its side.
    const [before, up] = [this.#worldUp, this.frame?.info?.camera?.worldUp];
    if (before || this.#session.log.showsCamera) this.#worldUp = up;
    if (before && up && !equals(api.Vec3Schema, before, up)) this.camera = undefined;
    this.#emit(
      "frame",
      new Map([...payloads].filter((entry): entry is [number, Lossless] => entry[1] instanceof Lossless)),
    );
  }

  async #uploading(work: () => Promise<void>): Promise<void> {
    try {
      await work();
    } finally {
      this.#showStatus((this.#upload = undefined));
    }
  }

  #showStatus(upload?: api.Progress): void {
    this.#shadow.showStatus(this.status, upload);
    this.#emit("status", this.status);
  }

  #tell(kind: Notice["kind"], sentence: string): void {
    this.#emit("notice", { kind, sentence });
  }

  #emit<Name extends Exclude<keyof ViewEvents, keyof HTMLElementEventMap>>(
    name: Name,
    detail: ViewEvents[Name]["detail"],
  ) {
    this.dispatchEvent(new CustomEvent(name, { detail }));
  }

  /** `addEventListener`, with the types of this element's events. Returns what removes the listener. */
  on<Name extends keyof ViewEvents>(name: Name, listener: (event: ViewEvents[Name]) => void): () => void {
    this.addEventListener(name, listener as EventListener);
    return () => this.removeEventListener(name, listener as EventListener);
  }
}

customElements.define("farframe-view", FarframeView);

declare global {
  interface HTMLElementTagNameMap {
    "farframe-view": FarframeView;
  }
}
