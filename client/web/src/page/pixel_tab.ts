import { Array_Type, type ProbeResponse_Sample as Sample, type ProbeResponse_Surface as Surface } from "../api.js";
import { contextOf } from "../link/arrays.js";
import { fetched, h, keyed, watch, type Child } from "./dom.js";
import { nodeButtons } from "./nodes.js";
import { button, facts, rounded, row, textField } from "./widgets.js";
import { complain, fullAddress, resourceOf, restingFrame, show, ui, view } from "./workspace.js";

const LOUPE = { width: 27, height: 11 };

/** The fewest digits that give the same 32-bit float. */
function exactly(value: number, type: Array_Type): string {
  if (type !== Array_Type.FLOAT32) return String(value);
  return (
    [6, 7, 8, 9].map((digits) => rounded(value, digits)).find((text) => Math.fround(Number(text)) === value) ?? "NaN"
  );
}

function sampleRow({ address, buffer, values, channels, type }: Sample, only: () => boolean): HTMLElement {
  const lines: HTMLElement[] = [];
  const fields = buffer?.meaning?.fields ?? [];
  for (let start = 0; channels > 0 && start < values.length; start += channels) {
    const layer = values.slice(start, start + channels);
    for (const { name, components, unit, legend } of fields) {
      const own = layer.splice(0, components);
      const note = legend[own[0] ?? NaN] ?? (fields.length > 1 ? name : unit);
      lines.push(
        h("span.line", {}, h("code", {}, own.map((value) => exactly(value, type)).join(" ")), h("small", {}, note)),
      );
    }
  }
  const resource = resourceOf(address);
  return h(
    "button.sample",
    {
      onclick: () => show(address),
      hidden: () => only() && resource !== resourceOf(view.buffer.address),
      ariaPressed: () => String(address === fullAddress(view.buffer.address)),
    },
    h("span.address", {}, resource, h("small", {}, address.slice(resource.length))),
    ...lines,
  );
}

/** In other images, such as shadow maps, the pixel's place means little. */
function hasFrameShape({ buffer }: Sample, { width = 1, height = 1 } = {}): boolean {
  const { width: columns = 0, height: rows = 0 } = buffer?.size ?? {};
  return buffer?.layers === 1 && rows > 1 && Math.abs(columns - (rows * width) / height) <= 2;
}

function surfaceFacts(title: string, { node, mesh, material, position }: Surface): Child[] {
  const items = Object.entries({ Node: node, Mesh: mesh, Material: material });
  const place = position ? [position.x, position.y, position.z].map((value) => rounded(value, 5)).join(" ") : "";
  return [
    h("h3", {}, title, node && h("span", {}, ...nodeButtons(node.index + 1, node.name))),
    facts([
      ...items.flatMap(([kind, item]): [string, string][] => (item ? [[`${kind} ${item.index}`, item.name]] : [])),
      ["Position", h("code", {}, place)],
    ]),
  ];
}

function loupe(): HTMLElement {
  const draw = (_: unknown, canvas: HTMLCanvasElement) => {
    const context = contextOf(canvas, LOUPE.width, LOUPE.height);
    context?.clearRect(0, 0, LOUPE.width, LOUPE.height);
    context?.drawImage(view.canvas, (LOUPE.width >> 1) - (ui.pixel?.x ?? 0), (LOUPE.height >> 1) - (ui.pixel?.y ?? 0));
  };
  return h(
    "div.loupe",
    {},
    watch(h("canvas"), () => [view.frame?.info?.number, ui.pixel?.x, ui.pixel?.y].join(), draw),
  );
}

export function pixelTab(): HTMLElement {
  let only = false;
  // A probe costs the server a frame, so the one from the last rest stays while the view moves.
  let rest: string | undefined;
  const inside = () => ui.pixel && ui.pixel.x < view.canvas.width && ui.pixel.y < view.canvas.height;
  const probe = fetched(
    () => (inside() && view.sessionId ? JSON.stringify([ui.pixel, (rest = restingFrame() ?? rest)]) : undefined),
    () => view.pick(ui.pixel?.x ?? 0, ui.pixel?.y ?? 0),
    complain,
  );
  const coordinate = (axis: "x" | "y", label: string) =>
    textField(
      label,
      () => String(ui.pixel?.[axis] ?? ""),
      (text) => {
        if (!/^\d+$/.test(text)) return complain(`A pixel's place is a whole number, not "${text}".`);
        ui.pixel = { x: 0, y: 0, ...ui.pixel, [axis]: Number(text) };
      },
      axis,
    );
  const history = keyed(probe, (result) => {
    if (!result) return [h("p.help", {}, "Reading the pixel…")];
    const { surface, frontSurface, samples } = result;
    const rows = (framed: boolean) =>
      samples
        .filter((sample) => hasFrameShape(sample, result.info?.size) === framed)
        .map((sample) => sampleRow(sample, () => only));
    const seesThrough = frontSurface && frontSurface.depth !== surface?.depth;
    return [
      ...(seesThrough ? surfaceFacts("In front", frontSurface) : []),
      ...(surface ? surfaceFacts("Surface", surface) : []),
      h(
        "h3",
        {},
        "After each pass",
        button("Only the buffer on show", () => (only = !only), { pressed: () => only }),
      ),
      ...rows(true),
      h("details", { open: () => only }, h("summary", {}, "Images of other shapes"), ...rows(false)),
    ];
  });
  return h(
    "section",
    {},
    row("Pixel", coordinate("x", "Column"), coordinate("y", "Row")),
    h("p.help", { hidden: () => Boolean(inside()) }, "Click the picture to see what each pass made of a pixel."),
    h("div", { hidden: () => !inside() }, loupe(), history),
  );
}

/** Marks the probed pixel on the picture. */
export function pixelMark(): HTMLElement {
  const place = () => {
    const { width, height } = view.canvas;
    const scale = Math.min(view.clientWidth / width, view.clientHeight / height);
    return ui.pixel ? `${(ui.pixel.x + 0.5 - width / 2) * scale}px ${(ui.pixel.y + 0.5 - height / 2) * scale}px` : "";
  };
  const shown = () => ui.tab === "Pixel" && ui.pixel !== undefined && !view.frame?.adaptation;
  return h(
    "div",
    { hidden: () => !shown() },
    watch(h("div.mark"), place, (text, mark) => (mark.style.translate = text)),
  );
}
