import { dumpArchive } from "../files/dump_archive.js";
import { invitationLink, viewLink } from "./address.js";
import { h, refresh } from "./dom.js";
import { chooseFiles, togglePlayback } from "./scene_tab.js";
import { button, dialog, facts } from "./widgets.js";
import { complain, tell, ui, view } from "./workspace.js";

const KEYS: [string, string][] = [
  ["Drag, arrows", "Orbit, or in fly mode look around"],
  ["Right drag", "Look around"],
  ["Shift + drag, two fingers", "Pan"],
  ["Wheel, pinch, + −", "Move closer"],
  ["Double click", "Orbit that surface"],
  ["W A S D, Q E", "Move; Shift is faster"],
  ["Home, End", "The first view; the whole scene"],
  ["C", "Orbit or fly"],
  ["Space", "Play or pause"],
  ["G", "The debugger"],
  ["Click, Enter", "In the debugger, a pixel's history"],
  ["F, N", "Freeze; one more frame"],
  ["B", "Hold the buffer on show for a wipe"],
  ["Esc", "Back to the final picture"],
];

export const keysDialog = dialog("Keys and gestures", facts(KEYS));

function linkField(label: string, help: string): [HTMLElement, HTMLInputElement] {
  const field = h("input", { readOnly: true, ariaLabel: label, onfocus: () => field.select() });
  const copy = button("Copy", async () => {
    field.select();
    // Plain HTTP has no clipboard, and the link is left selected.
    if (isSecureContext) await navigator.clipboard.writeText(field.value).catch(complain);
    copy.replaceChildren(isSecureContext ? "Copied" : "Press Ctrl+C");
    setTimeout(() => copy.replaceChildren("Copy"), 2000);
  });
  return [h("div", {}, h("h3", {}, label), h("div.tools", {}, field, copy), h("p.help", {}, help)), field];
}

const [viewPart, viewField] = linkField("This view", "Opens what you see in a session of their own.");
const [watchPart, watchField] = linkField("Invitation", "Shows your picture live, for as long as this session lasts.");
export const shareDialog = dialog("Share", viewPart, watchPart);

async function share(): Promise<void> {
  [viewField.value, watchField.value] = [viewLink(), ""];
  shareDialog.showModal();
  watchField.value = await invitationLink();
}

let dumping: number | undefined;

async function saveDump(): Promise<void> {
  const note = (share?: number) => {
    dumping = share;
    refresh();
  };
  note(0);
  const file = await dumpArchive(view.gateway, view.sessionId, note).finally(note);
  const href = URL.createObjectURL(file);
  h("a", { href, download: file.name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
  tell({ kind: "news", sentence: `Saved ${file.name}. Unpack it for \`farframe diff\`.` });
}

function toggleDebugger(): void {
  ui.debugging = !ui.debugging;
  ui.tab = ui.debugging ? "Buffer" : "";
}

export function showFinal(): void {
  view.buffer = "final";
  view.compare = undefined;
}

export const SHORTCUTS: Partial<Record<string, () => unknown>> = {
  " ": togglePlayback,
  c: () => (view.flying = !view.flying),
  g: toggleDebugger,
  f: () => (view.frozen = !view.frozen),
  n: () => view.step(),
  b: () => (view.compare = view.compare ? undefined : view.buffer),
  escape: showFinal,
  "?": () => keysDialog.showModal(),
};

export function toolbar(): HTMLElement {
  const offline = () => !view.sessionId;
  const toggleScene = () => Object.assign(ui, { tab: ui.tab && !ui.debugging ? "" : "Scene", debugging: false });
  const actions = h(
    "div.actions",
    { hidden: () => view.watching },
    button("Open", () => chooseFiles(), { icon: "open", help: "Open a model with its textures" }),
    button("Scene", toggleScene, { icon: "scene", pressed: () => ui.tab !== "" && !ui.debugging }),
    button("Debug", toggleDebugger, { icon: "debug", pressed: () => ui.debugging, help: "Take the frame apart (G)" }),
    button("Share", () => share().catch(complain), { icon: "share", disabled: offline }),
    h(
      "div.wide",
      {},
      button("Keys", () => keysDialog.showModal(), { icon: "keys", bare: true }),
    ),
  );
  return h(
    "header.top",
    {},
    h("h1", {}, "Farframe"),
    h("span.title", {}, () => view.description?.scene?.name ?? ""),
    actions,
  );
}

/** The buttons that float on the picture. */
export function pictureTools(): HTMLElement {
  const frameScene = () => view.move((rig) => rig.frame(view.canvas.width / view.canvas.height));
  const busy = () => !view.sessionId || dumping !== undefined;
  return h(
    "div.floating",
    { hidden: () => view.watching || !view.frame },
    h(
      "div.group",
      { role: "group", ariaLabel: "Camera" },
      button("Orbit", () => (view.flying = false), { pressed: () => !view.flying }),
      button("Fly", () => (view.flying = true), { pressed: () => view.flying }),
      button("First view", () => (view.camera = view.homeCamera), { icon: "home", bare: true }),
      button("Whole scene", frameScene, { icon: "frame", bare: true }),
    ),
    h(
      "div.group",
      { role: "group", ariaLabel: "Frame", hidden: () => !ui.debugging && !view.frozen },
      button("Freeze", () => (view.frozen = !view.frozen), {
        icon: "freeze",
        pressed: () => view.frozen,
        help: "Hold this frame (F)",
      }),
      button("Step", () => view.step(), { icon: "step", help: "One more frame (N)" }),
      button("Dump", () => saveDump().catch(complain), {
        icon: "download",
        disabled: busy,
        help: "Download every buffer",
      }),
      h("progress", { ariaLabel: "Dump", hidden: () => dumping === undefined, value: () => dumping ?? 0 }),
    ),
  );
}
