import { h, keyed, type Child } from "./dom.js";

/** Strokes on a grid of 16. */
const ICONS = {
  open: "M2 4v9h12V5.5H8L6.5 3.5H2z",
  scene: "M8 1.8l5.5 3v6.4L8 14.2l-5.5-3V4.8zM2.5 4.8L8 8l5.5-3.2M8 8v6",
  debug: "M8 2l6 3-6 3-6-3zM2 8l6 3 6-3M2 11l6 3 6-3",
  share: "M6.5 9.5l3-3M7 4.5l1-1a3.2 3.2 0 014.5 4.5l-1 1M9 11.5l-1 1A3.2 3.2 0 013.5 8l1-1",
  keys: "M1.5 4h13v8h-13zM4 6.5h.1M6.7 6.5h.1M9.3 6.5h.1M12 6.5h.1M5 9.5h6",
  home: "M2 8l6-5.5L14 8M3.5 7v6.5h3V10h3v3.5h3V7",
  frame: "M2.5 6V2.5H6M10 2.5h3.5V6M13.5 10v3.5H10M6 13.5H2.5V10",
  freeze: "M8 1.5v13M2.4 4.8l11.2 6.4M2.4 11.2l11.2-6.4M6.3 2.5L8 4l1.7-1.5M6.3 13.5L8 12l1.7 1.5",
  step: "M3.5 3v10l7-5zM13 3v10",
  play: "M4.5 2.5v11l9-5.5z",
  download: "M8 2v8M4.5 7L8 10.5 11.5 7M2.5 13.5h11",
  close: "M4 4l8 8M12 4l-8 8",
  reset: "M3 3v3.5h3.5M3.3 6.3A5 5 0 113.5 10.5",
  eye: "M1.5 8Q4 3.5 8 3.5T14.5 8Q12 12.5 8 12.5T1.5 8zM8 6.3a1.7 1.7 0 100 3.4 1.7 1.7 0 000-3.4",
  isolate: "M8 2.5a5.5 5.5 0 100 11 5.5 5.5 0 000-11M8 7a1 1 0 100 2 1 1 0 000-2",
  more: "M6 4l4 4-4 4",
};

function icon(name: keyof typeof ICONS): SVGElement {
  const make = (tag: string) => document.createElementNS("http://www.w3.org/2000/svg", tag);
  const [svg, path] = [make("svg"), make("path")];
  svg.setAttribute("viewBox", "0 0 16 16");
  svg.setAttribute("aria-hidden", "true");
  path.setAttribute("d", ICONS[name]);
  svg.append(path);
  return svg;
}

interface ButtonOptions {
  icon?: keyof typeof ICONS;
  /** Shows only the icon. */
  bare?: boolean;
  help?: string;
  pressed?: () => boolean;
  expanded?: () => boolean;
  hidden?: () => boolean;
  disabled?: () => boolean;
}

export function button(label: string, onclick: () => unknown, options: ButtonOptions = {}): HTMLButtonElement {
  const { bare, help = bare ? label : "", pressed, expanded, hidden = false, disabled = false } = options;
  const aria = (state?: () => boolean) => (state ? () => String(state()) : null);
  const states = { ariaPressed: aria(pressed), ariaExpanded: aria(expanded), hidden, disabled };
  return h(
    bare ? "button.bare" : "button",
    { type: "button", ariaLabel: label, title: help, onclick: () => void onclick(), ...states },
    options.icon && icon(options.icon),
    !bare && h("span", {}, label),
  );
}

/** A value, or a value and its label. */
export type Choice = string | [string, string];

export function select(label: string, choices: () => Choice[], value: () => string, take: (value: string) => void) {
  const element = h("select", { ariaLabel: label, onchange: () => take(element.value) });
  const option = (choice: Choice) => {
    const [own, text] = typeof choice === "string" ? [choice, choice] : choice;
    return h("option", { value: own, selected: () => value() === own }, text);
  };
  return keyed(
    () => JSON.stringify(choices()),
    () => {
      element.replaceChildren(...choices().map(option));
      return [element];
    },
  );
}

export function textField(label: string, value: () => string, take: (text: string) => void, placeholder = "") {
  const onchange = () => take(element.value.trim());
  const element = h("input", { ariaLabel: label, value, placeholder, spellcheck: false, onchange });
  return element;
}

export function searchField(label: string, take: (text: string) => void): HTMLInputElement {
  const oninput = () => take(element.value.trim().toLowerCase());
  const element = h("input", { type: "search", ariaLabel: label, placeholder: label, oninput });
  return element;
}

export function row(label: string, ...controls: Child[]): HTMLElement {
  return h("div.row", {}, h("span", {}, label), h("div", {}, ...controls));
}

/** A row for a choice, which is put away while there is nothing to choose. */
export function choiceRow(label: string, choices: () => Choice[], value: () => string, take: (value: string) => void) {
  return h("div", { hidden: () => choices().length < 2 }, row(label, select(label, choices, value, take)));
}

export function facts(entries: [string, Child][]): HTMLElement {
  return h("dl", {}, ...entries.flatMap(([name, value]) => [h("dt", {}, name), h("dd", {}, value)]));
}

export function warnings(read: () => string[]): HTMLElement {
  return keyed(
    () => read().join("\n"),
    () => read().map((sentence) => h("p.warning", {}, sentence)),
  );
}

export function dialog(title: string, ...children: Child[]): HTMLDialogElement {
  const close = button("Close", () => element.close(), { icon: "close", bare: true });
  const element = h("dialog", { ariaLabel: title }, h("header", {}, h("h2", {}, title), close), ...children);
  return element;
}

export const rounded = (value: number, digits = 3) => String(Number(value.toPrecision(digits)));
export const counted = (value: number | bigint = 0) => value.toLocaleString("en");
export const sized = ({ width = 0, height = 0 } = {}) => `${width} × ${height}`;
