import { RenderService } from "../api.js";
import { fetched, h, keyed } from "./dom.js";
import { choiceRow, counted, facts, rounded, sized, warnings, type Choice } from "./widgets.js";
import { complain, view } from "./workspace.js";

const SIZES = ["640x360", "1280x720", "1920x1080", "2560x1440", "3840x2160"];
const METERED_FRAMES = 20;

/** The last frames of motion. An idle one is a lossless still, which says nothing of the video. */
const samples: { ms: number; bytes: number; latencyMs?: number }[] = [];
let previous: number | undefined;
view.on("frame", () => {
  const moving = !view.frame?.idle && !view.frame?.frozen;
  if (moving && previous && (view.delivery.latencyMs || view.view.playback?.speed))
    samples.push({ ms: performance.now() - previous, ...view.delivery });
  if (samples.length > METERED_FRAMES) samples.shift();
  previous = moving ? performance.now() : undefined;
});
view.on("status", () => (previous = undefined));

function metered(): string[] {
  const total = (part: "ms" | "bytes") => samples.reduce((sum, sample) => sum + sample[part], 0);
  const latencies = samples.flatMap(({ latencyMs }) => latencyMs ?? []).sort((a, b) => a - b);
  const latency = latencies[latencies.length >> 1];
  if (samples.length === 0) return [];
  return [
    `${((1000 * samples.length) / total("ms")).toFixed(1)} fps`,
    `${((0.008 * total("bytes")) / total("ms")).toFixed(1)} Mbit/s`,
    latency ? `${latency.toFixed(0)} ms latency` : "",
  ];
}

function state(): string {
  if (view.status.link !== "open")
    return { connecting: "Connecting", interrupted: "Reconnecting", ended: "Ended" }[view.status.link];
  if (view.frame?.standIn) return "Compiling shaders";
  if (view.watching) return "Watching";
  return view.frozen ? "Frozen" : view.atRest ? "Idle" : "Live";
}

export function statusBar(): HTMLElement {
  return h(
    "footer.status",
    {},
    h("span", { className: () => `state ${state().toLowerCase()}` }, state),
    h("span", {}, () => (view.frame ? sized(view.frame.info?.size) : "")),
    h("span", {}, () => (view.frame ? (view.delivery.lossless ? "Lossless" : "Video") : "")),
    ...[0, 1, 2].map((i) => h("span.wide", {}, () => metered()[i] ?? "")),
  );
}

export function frameTab(): HTMLElement {
  const server = fetched(
    () => view.sessionId || undefined,
    () => view.gateway.ask(RenderService.method.getServerInfo, {}),
    complain,
  );
  const size = () => (view.view.size ? `${view.view.size.width}x${view.view.size.height}` : "");
  const sizes = (): Choice[] => [["", "the window's"], ...new Set([...SIZES, size()].filter(Boolean))];
  const resize = (text: string) => {
    const [width, height] = text.split("x").map(Number);
    view.update({ size: text ? { width, height } : undefined });
  };
  const givenUp = () => {
    const { qualitySteps = [], resolutionScale = 1, bitrateScale = 1 } = view.frame?.adaptation ?? {};
    const share = (scale: number, of: string) => (scale < 1 ? [`${Math.round(100 * scale)}% ${of}`] : []);
    return (
      [...qualitySteps, ...share(resolutionScale, "resolution"), ...share(bitrateScale, "bitrate")].join(", ") ||
      "nothing"
    );
  };
  const statistics = () => view.frame?.info?.statistics ?? {};
  const names = () => Object.keys(statistics()).sort();
  return h(
    "section",
    {},
    choiceRow("Size", sizes, size, resize),
    facts([
      ["Frame", () => counted(view.frame?.repeatOf || view.frame?.info?.number)],
      ["Rendering", () => `${rounded(view.frame?.renderMs ?? 0)} ms`],
      ["Encoding", () => `${rounded(view.frame?.encodeMs ?? 0)} ms`],
      ["Given up", givenUp],
      ["Device", () => server()?.device?.name ?? ""],
      ["Encoder", () => server()?.encoder ?? ""],
      ["Session", h("code", {}, () => view.sessionId)],
    ]),
    warnings(() => view.frame?.info?.warnings ?? []),
    h("h3", {}, "Statistics"),
    h(
      "div.statistics",
      {},
      keyed(
        () => names().join(),
        () => [facts(names().map((name) => [name, () => counted(statistics()[name])]))],
      ),
    ),
  );
}
