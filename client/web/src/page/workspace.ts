import { Buffer_Kind, type Buffer, type Pass } from "../api.js";
import { asCallError } from "../link/gateway.js";
import { FarframeView, type Notice } from "../view/element.js";
import { h, refresh } from "./dom.js";
import { button } from "./widgets.js";

const MOST_NOTICES = 3;

export const view = new FarframeView();
export const notices = h("div.notices", { role: "log", ariaLabel: "Notices" });

/** What the page has open. All else that it shows is the view's. */
export const ui = {
  tab: "",
  debugging: false,
  pixel: undefined as { x: number; y: number } | undefined,
};

export function tell({ kind, sentence }: Notice): void {
  const close = button("Dismiss", () => notice.remove(), { icon: "close", bare: true });
  const notice = h(`div.notice.${kind}`, {}, h("span", {}, sentence), close);
  notices.append(notice);
  if (notices.children.length > MOST_NOTICES) notices.firstChild?.remove();
  if (kind !== "error") setTimeout(() => notice.remove(), 12_000);
}

export function complain(problem: unknown): void {
  tell({ kind: "error", sentence: asCallError(problem).message });
  refresh();
}

/** Names the rendered frame while it holds still, which is when its numbers are worth fetching. */
export function restingFrame(): string | undefined {
  const { frame, sessionId } = view;
  if (!frame || !sessionId || !(view.atRest || frame.frozen)) return undefined;
  return `${sessionId} ${String(frame.repeatOf || frame.info?.number)}`;
}

export const resourceOf = (address: string) => address.replace(/@.*/, "");

export function bufferAt(address: string): Buffer | undefined {
  return view.description?.layout?.buffers.find(({ name }) => name === resourceOf(address));
}

/** With its version, which is the last unless the address names one. */
export function fullAddress(address: string): string {
  return address.includes("@") ? address : `${address}@${bufferAt(address)?.versions.at(-1) ?? ""}`;
}

/** The addresses of all that the pass writes: the final picture, other images, then tables. */
export function outputsOf(pass: Pass): string[] {
  const parts = view.description?.layout?.buffers.filter(({ versions }) => versions.includes(pass.name)) ?? [];
  const rank = (address: string) =>
    resourceOf(address) === "final" ? -1 : Number(bufferAt(address)?.kind === Buffer_Kind.TABLE);
  return [...new Set([...pass.outputs, ...parts.map(({ name }) => `${name}@${pass.name}`)])]
    .filter(bufferAt)
    .sort((a, b) => rank(a) - rank(b));
}

/** Another version of the buffer on show keeps its channel and range. */
export function show(address: string): void {
  const shortest = bufferAt(address)?.versions.length === 1 ? resourceOf(address) : address;
  view.buffer =
    resourceOf(address) === resourceOf(view.buffer.address) ? { ...view.buffer, address: shortest } : shortest;
}
