import { create, type MessageInitShape } from "@bufbuild/protobuf";
import { PlaybackSchema, ViewSchema } from "../api.js";
import type { Frame, InputSchema, Subscription, View } from "../api.js";

/** Each part that is named replaces the session's. */
export interface Change {
  view?: Partial<View>;
  subscriptions?: Subscription[];
  frozen?: boolean;
  step?: boolean;
  cut?: boolean;
  keyframe?: boolean;
}

/** Never changed in place, so what has changed can be told by identity. A seek is no part of it. */
interface State {
  view: View;
  subscriptions: Subscription[];
  frozen: boolean;
}

interface Pending {
  change: Change;
  sequence: bigint;
  added: number;
  sent: boolean;
  brokenStreams: number;
}

type Input = MessageInitShape<typeof InputSchema>;

const PARTS = ["camera", "size", "playback", "settings"];

function atTime(view: View, timeSeconds?: number): View {
  const { clip, speed } = view.playback ?? {};
  return { ...view, playback: create(PlaybackSchema, { clip, speed, timeSeconds }) };
}

function applied(state: State, { view, subscriptions = state.subscriptions, frozen = state.frozen }: Change): State {
  const next = view ? { ...state.view, ...view } : state.view;
  return { view: view?.playback ? atTime(next) : next, subscriptions, frozen };
}

/** Whether an Input's small fields cannot say it. */
function needsWholeView({ view = {} }: Change): boolean {
  return Object.entries(view).some(([name, value]: [string, unknown]) => !PARTS.includes(name) || !value);
}

export function onlyMovesCamera(change: Change): boolean {
  return Object.keys(change).join() === "view" && Object.keys(change.view ?? {}).join() === "camera";
}

/**
 * All that it takes to rebuild a session: the state that frames have confirmed, and the changes since. A stream ends at
 * a bad first input, so a new one starts with what is known to be good, and the rest is taken or rejected one by one.
 */
export class InputLog {
  #confirmed: State = { view: create(ViewSchema), subscriptions: [], frozen: false };
  #wanted = this.#confirmed;
  #pending: Pending[] = [];
  #seconds?: number;
  #sequence = 1n;
  #streamHasFrame = false;
  #framelessStreams = 0;

  get wanted(): State {
    return this.#wanted;
  }

  get caughtUp(): boolean {
    return this.#pending.length === 0;
  }

  /** Whether the newest frame has the camera that is wanted. */
  get showsCamera(): boolean {
    return this.#streamHasFrame && this.#confirmed.view.camera === this.#wanted.view.camera;
  }

  add(change: Change): void {
    const last = this.#pending.at(-1);
    if (last && !last.sent && onlyMovesCamera(last.change) && onlyMovesCamera(change)) this.#pending.pop();
    this.#pending.push({ change, sequence: ++this.#sequence, added: performance.now(), sent: false, brokenStreams: 0 });
    this.#wanted = applied(this.#wanted, change);
  }

  /** Takes all changes as good: there is nothing to go back to. */
  startOver(): void {
    for (const { change } of this.#pending) this.#seconds = change.view?.playback?.timeSeconds ?? this.#seconds;
    this.#confirmed = this.#wanted;
    this.#pending = [];
    this.#framelessStreams = 0;
  }

  /** A new stream's first input. */
  restart(): Input {
    for (const entry of this.#pending) entry.sent = false;
    this.#streamHasFrame = false;
    const { view, subscriptions, frozen } = this.#confirmed;
    return { sequence: 1n, view: atTime(view, this.#seconds), subscriptions: { subscriptions }, frozen };
  }

  *takeUnsent(): Generator<Input> {
    let state = this.#confirmed;
    for (const entry of this.#pending) {
      state = applied(state, entry.change);
      if (entry.sent) continue;
      entry.sent = true;
      const { view, subscriptions, ...flags } = entry.change;
      const { camera, size, playback, settings } = view ?? {};
      const parts = needsWholeView(entry.change)
        ? { view: { ...state.view, ...view } }
        : { camera, size, playback, settings: settings && { values: settings } };
      yield { sequence: entry.sequence, subscriptions: subscriptions && { subscriptions }, ...flags, ...parts };
    }
  }

  reject(sequence: bigint): void {
    this.#withdraw((entry) => entry.sequence === sequence);
  }

  /** If the frame is the first to show a move of the camera, returns how many milliseconds that took. */
  confirm(frame: Frame): number | undefined {
    this.#streamHasFrame = true;
    const shown = this.#pending.filter((entry) => entry.sent && entry.sequence <= frame.inputSequence);
    for (const { change } of this.#pending.splice(0, shown.length)) this.#confirmed = applied(this.#confirmed, change);
    if (frame.repeatOf === 0n) this.#seconds = frame.info?.timeSeconds;
    const move = shown.findLast(({ change }) => onlyMovesCamera(change));
    return move && performance.now() - move.added;
  }

  /** Blames what a stream was sent and never showed. Once is chance, and twice is a pattern. */
  noteBrokenStream(): "again" | "withdrawn" | "hopeless" {
    this.#framelessStreams = this.#streamHasFrame ? 0 : this.#framelessStreams + 1;
    if (this.#framelessStreams >= 2) return "hopeless";
    for (const entry of this.#pending) entry.brokenStreams += Number(entry.sent);
    // While the view moves, a camera is always on its way, so its first break says nothing.
    const guilty = this.#pending.filter((entry) => entry.brokenStreams >= (onlyMovesCamera(entry.change) ? 3 : 2));
    if (guilty.length === 0) return "again";
    const views = guilty.filter((entry) => needsWholeView(entry.change));
    this.#withdraw((entry) => views.includes(entry));
    return views.length > 0 ? "withdrawn" : "hopeless";
  }

  #withdraw(unwanted: (entry: Pending) => boolean): void {
    this.#pending = this.#pending.filter((entry) => !unwanted(entry));
    this.#wanted = this.#pending.map((entry) => entry.change).reduce(applied, this.#confirmed);
  }
}
