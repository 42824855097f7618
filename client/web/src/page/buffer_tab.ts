import { create, type MessageInitShape } from "@bufbuild/protobuf";
import { Buffer_Kind, PreviewSchema, RangeSchema, RenderService, type Field } from "../api.js";
import { arraysOf, type Lossless } from "../link/arrays.js";
import { fetched, h, keyed, watch } from "./dom.js";
import { button, choiceRow, counted, facts, rounded, row, sized, textField, type Choice } from "./widgets.js";
import { bufferAt, complain, fullAddress, resourceOf, restingFrame, show, view } from "./workspace.js";

const BINS = 72;
const TABLE_ROWS = 100;

const buffer = () => bufferAt(view.buffer.address);
const isTable = () => buffer()?.kind === Buffer_Kind.TABLE;
const fields = () => buffer()?.meaning?.fields ?? [];
const field = (): Field | undefined => fields().find(({ name }) => name === view.buffer.preview?.field) ?? fields()[0];
const numbered = (count = 0) => Array.from({ length: count }, (_, i) => String(i));
const numberOrNone = (text: string) => (text ? Number(text) : undefined);

function preview(changes: Omit<MessageInitShape<typeof PreviewSchema>, "$typeName">): void {
  const { field, component, range } = view.buffer.preview ?? {};
  view.buffer = { ...view.buffer, preview: create(PreviewSchema, { field, component, range, ...changes }) };
}

/** The channels on show, as the first and how many. */
function channels(): [number, number] {
  const component = view.buffer.preview?.component;
  const before = fields().slice(
    0,
    fields().findIndex((other) => other === field()),
  );
  const first = before.reduce((sum, { components }) => sum + components, 0);
  return component === undefined ? [first, field()?.components ?? 1] : [first + component, 1];
}

function measure({ elements, info }: Lossless, [first, count]: [number, number]) {
  const visit = (take: (value: number) => void) => {
    for (let texel = first; texel < elements.length; texel += info.channels)
      for (let i = texel; i < texel + count; ++i) take(elements[i] ?? 0);
  };
  let [min, max, sum, finite, others] = [Infinity, -Infinity, 0, 0, 0];
  visit((value) => {
    if (!Number.isFinite(value)) return void ++others;
    if (value < min) min = value;
    if (value > max) max = value;
    sum += value;
    ++finite;
  });
  const bins = new Array<number>(BINS).fill(0);
  visit((value) => {
    const bin = Math.min(BINS - 1, Math.floor(((value - min) / (max - min || 1)) * BINS));
    if (Number.isFinite(value)) bins[bin] = (bins[bin] ?? 0) + 1;
  });
  return { min, max, mean: sum / finite, finite, others, bins };
}

function histogram(values: Lossless): HTMLElement[] {
  const { min, max, mean, finite, others, bins } = measure(values, channels());
  if (finite === 0) return [h("p.help", {}, "No value is finite.")];
  const bar = (count: number) => {
    const element = h("span");
    element.style.height = `${100 * Math.sqrt(count / Math.max(...bins))}%`;
    return element;
  };
  // A preview of 8-bit colour counts from 0 to 1.
  const scale = values.elements instanceof Uint8Array ? 255 : 1;
  const fit = () =>
    preview({ range: create(RangeSchema, { min: min / scale, max: (max > min ? max : min + 1) / scale }) });
  return [
    h("div.histogram", { role: "img", ariaLabel: "Histogram" }, ...bins.map(bar)),
    facts([
      ["Lowest", rounded(min, 6)],
      ["Highest", rounded(max, 6)],
      ["Mean", rounded(mean, 6)],
      ["NaN or infinite", counted(others)],
    ]),
    button("Fit the range to the values", fit),
  ];
}

function table({ elements, height }: Lossless): HTMLElement[] {
  const columns = fields().flatMap(({ name, components }) =>
    numbered(components).map((i) => (components > 1 ? `${name}.${i}` : name)),
  );
  const width = elements.length / height;
  const cells = (row: number) =>
    Array.from(elements.subarray(row * width, (row + 1) * width), (value) =>
      rounded(value, Number.isInteger(value) ? 10 : 6),
    );
  const line = (tag: "th" | "td", texts: string[]) => h("tr", {}, ...texts.map((text) => h(tag, {}, text)));
  const rows = numbered(Math.min(height, TABLE_ROWS)).map((name, row) => line("td", [name, ...cells(row)]));
  return [
    h("div.table", { tabIndex: 0 }, h("table", {}, line("th", ["", ...columns]), ...rows)),
    h(
      "p.help",
      { hidden: height <= TABLE_ROWS },
      `The first ${TABLE_ROWS} of ${counted(height)} rows. A dump has all.`,
    ),
  ];
}

function rangeRow(): HTMLElement {
  const end = (name: "min" | "max", label: string) =>
    textField(
      label,
      () => (view.buffer.preview?.range ? rounded(view.buffer.preview.range[name], 6) : ""),
      (text) => {
        const { min = 0, max = 1 } = view.buffer.preview?.range ?? {};
        if (!Number.isFinite(Number(text))) return complain(`The range takes numbers such as 0.5, not "${text}".`);
        preview({ range: text ? create(RangeSchema, { min, max, [name]: Number(text) }) : undefined });
      },
      "auto",
    );
  const hidden = () => !view.buffer.preview?.range;
  const reset = button("Automatic range", () => preview({ range: undefined }), { icon: "reset", bare: true, hidden });
  return row("Range", end("min", "Value for black"), end("max", "Value for white"), reset);
}

export function bufferTab(): HTMLElement {
  const names = () => view.description?.layout?.buffers.map(({ name }) => name).sort() ?? [];
  const source = () => [view.buffer.address, view.buffer.mip, view.buffer.layer].join();
  const values = fetched(
    () => buffer() && restingFrame()?.concat(source()),
    async () => {
      const [of, taps] = [source(), [{ ...view.buffer, preview: undefined }]];
      const dump = view.gateway.stream(RenderService.method.dump, {
        source: { case: "sessionId", value: view.sessionId },
        taps,
      });
      for await (const array of arraysOf(dump)) return { of, array };
    },
    complain,
  );
  const current = () => (values()?.of === source() ? values()?.array : undefined);
  const versions = (): Choice[] => buffer()?.versions.map((pass) => [`${buffer()?.name ?? ""}@${pass}`, pass]) ?? [];
  const components = (): Choice[] =>
    (field()?.components ?? 0) > 1
      ? [["", "all"], ...numbered(field()?.components).map((i): Choice => [i, "RGBA"[Number(i)] ?? i])]
      : [];
  const layers = (): Choice[] => ((buffer()?.layers ?? 0) > 1 ? [["", "all"], ...numbered(buffer()?.layers)] : []);
  const wipes = (): Choice[] => [["", "nothing"], ...new Set([...names(), view.compare?.address ?? "final"])];
  const hold = () => (view.compare = view.buffer);

  return h(
    "section",
    {},
    choiceRow("Buffer", names, () => resourceOf(view.buffer.address), show),
    choiceRow("After pass", versions, () => fullAddress(view.buffer.address), show),
    choiceRow(
      "Field",
      () => fields().map(({ name }) => name),
      () => field()?.name ?? "",
      (name) => preview({ field: name, component: undefined, range: undefined }),
    ),
    choiceRow(
      "Channel",
      components,
      () => String(view.buffer.preview?.component ?? ""),
      (i) => preview({ component: numberOrNone(i) }),
    ),
    choiceRow(
      "Mip",
      () => numbered(buffer()?.mips),
      () => String(view.buffer.mip),
      (i) => (view.buffer = { ...view.buffer, mip: Number(i) }),
    ),
    choiceRow(
      "Layer",
      layers,
      () => String(view.buffer.layer ?? ""),
      (i) => (view.buffer = { ...view.buffer, layer: numberOrNone(i) }),
    ),
    rangeRow(),
    h("p.help", {}, () => buffer()?.meaning?.description ?? "This frame has no such buffer."),
    h("h3", {}, "Wipe"),
    choiceRow(
      "Against",
      wipes,
      () => view.compare?.address ?? "",
      (address) => (view.compare = address || undefined),
    ),
    button("Hold this one, and choose another", hold, { help: "Keeps its version, channel and range (B)" }),
    h("h3", {}, "Values"),
    watch(
      h(
        "div.values",
        {},
        keyed(current, (array) =>
          array
            ? [
                keyed(
                  () => channels().join(),
                  () => (isTable() ? table : histogram)(array),
                ),
              ]
            : [
                h("p.help", {}, () =>
                  restingFrame() ? "Reading them…" : "They come when the picture rests or is frozen.",
                ),
              ],
        ),
      ),
      restingFrame,
      (resting, element) => element.classList.toggle("stale", !resting),
    ),
    h("h3", {}, "Storage"),
    facts([
      ["Format", () => buffer()?.format ?? ""],
      ["Size", () => sized(buffer()?.size)],
      ["Unit", () => field()?.unit || "none"],
      ["Encoding", () => field()?.encoding || "as it is"],
    ]),
  );
}
