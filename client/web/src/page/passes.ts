import { Form, type Pass } from "../api.js";
import { h, refresh, settled, watch } from "./dom.js";
import { button, rounded, searchField } from "./widgets.js";
import { bufferAt, fullAddress, outputsOf, resourceOf, show, ui, view } from "./workspace.js";

const THUMBNAIL = { width: 104, height: 68 };
const THUMBNAIL_SECONDS = 1.5;
const FIRST_THUMBNAIL_ID = 16;

const passes = () => view.description?.layout?.passes ?? [];
const times = () => view.frame?.info?.passGpuMs ?? [];

/** Subscribes to those that are scrolled into sight. */
class Thumbnails {
  readonly #entries = new Map<Element, { id: number; address: string; canvas: HTMLCanvasElement; seen: boolean }>();
  readonly #subscribeSoon = settled(150, () => this.#subscribe());
  readonly #observer = new IntersectionObserver((changes) => {
    for (const { target, isIntersecting } of changes)
      Object.assign(this.#entries.get(target) ?? {}, { seen: isIntersecting });
    this.#subscribeSoon();
  });

  constructor() {
    view.on("frame", ({ detail }) => this.#entries.forEach(({ id, canvas }) => detail.get(id)?.drawOn(canvas)));
  }

  of(address: string): HTMLCanvasElement {
    const known = [...this.#entries.values()].find((entry) => entry.address === address);
    if (known) return known.canvas;
    const canvas = h("canvas");
    this.#entries.set(canvas, { id: FIRST_THUMBNAIL_ID + this.#entries.size, address, canvas, seen: false });
    this.#observer.observe(canvas);
    return canvas;
  }

  #subscribe(): void {
    view.extras = [...this.#entries.values()].flatMap(({ id, address, seen }) => {
      const buffer = bufferAt(address);
      if (!seen || !buffer?.size) return [];
      // As large as covers the thumbnail, within reason.
      const aspect = Math.min(Math.max(buffer.size.width / buffer.size.height, 0.5), 3);
      const width = Math.max(THUMBNAIL.width, Math.round(THUMBNAIL.height * aspect));
      const value = { form: Form.PREVIEW, size: { width, height: Math.round(width / aspect) } };
      const tap = { address, layer: buffer.layers > 1 ? 0 : undefined };
      return { id, tap, delivery: { case: "lossless", value }, intervalSeconds: THUMBNAIL_SECONDS } as const;
    });
  }
}

export function passList(): HTMLElement {
  const thumbnails = new Thumbnails();
  let filter = "";

  const passRow = (pass: Pass) => {
    const outputs = outputsOf(pass);
    const [first] = outputs;
    const chosen = () => fullAddress(view.buffer.address).endsWith(`@${pass.name}`);
    const time = () => times()[passes().findIndex(({ name }) => name === pass.name)] ?? 0;
    // Staying with one resource shows what each pass did to it.
    const onclick = () =>
      show(outputs.find((to) => resourceOf(to) === resourceOf(view.buffer.address)) ?? first ?? "final");
    const chip = (address: string) =>
      button(resourceOf(address), () => show(address), { pressed: () => fullAddress(view.buffer.address) === address });
    return h(
      "li",
      { hidden: () => ![pass.name, ...outputs].some((name) => name.includes(filter)) },
      h(
        "button.pass",
        { title: pass.description, onclick, disabled: !first, ariaPressed: () => String(chosen()) },
        first ? thumbnails.of(first) : h("canvas"),
        h("span.name", {}, pass.name),
        h("span.time", {}, () => (time() > 0 ? `${time().toFixed(time() < 10 ? 2 : 1)} ms` : "skipped")),
        watch(
          h("span.bar"),
          () => time() / Math.max(1e-6, ...times()),
          (share, bar) => bar.style.setProperty("--share", String(share)),
        ),
      ),
      h("div.outputs", { hidden: () => !chosen() || outputs.length < 2 }, ...outputs.map(chip)),
    );
  };

  const onkeydown = (event: KeyboardEvent) => {
    const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    if (!step) return;
    const buttons = [...list.querySelectorAll<HTMLElement>("li:not([hidden]) > :enabled")];
    const next = buttons[buttons.findIndex((one) => one.parentElement?.contains(document.activeElement)) + step];
    event.preventDefault();
    next?.focus();
    next?.click();
  };
  // Passes come and go with the governor and with thumbnails. Rows that stay must keep their place and the focus.
  const rows = new Map<string, HTMLElement>();
  const arrange = (list: HTMLElement) => {
    const wanted = passes().map((pass) => {
      const key = [pass.name, ...outputsOf(pass)].join();
      const row = rows.get(key) ?? passRow(pass);
      rows.set(key, row);
      return row;
    });
    for (const row of rows.values()) if (!wanted.includes(row)) row.remove();
    wanted.forEach((row, i) => list.children[i] === row || list.insertBefore(row, list.children[i] ?? null));
  };
  const list = watch(h("ul", { onkeydown }), passes, (_, element) => arrange(element));
  const revealChosen = () => list.querySelector("li:has([aria-pressed=true])")?.scrollIntoView({ block: "nearest" });
  watch(
    list,
    () => view.buffer.address,
    (address) => address !== "final" && requestAnimationFrame(revealChosen),
  );
  const total = () => rounded(times().reduce((sum, time) => sum + time, 0));
  return h(
    "nav.passes",
    { ariaLabel: "Passes", hidden: () => !ui.debugging },
    searchField("Find a pass or buffer", (text) => {
      filter = text;
      refresh();
    }),
    list,
    h(
      "footer",
      {},
      h("span", {}, () => `${passes().length} passes`),
      h("span", {}, () => `${total()} ms on the device`),
    ),
  );
}
