import { droppedFiles } from "../files/dropped.js";
import { asCallError, Code, type CallError } from "../link/gateway.js";
import { followAddress, signIn, viewLink } from "./address.js";
import { bufferTab } from "./buffer_tab.js";
import { h, refresh, settled, watch } from "./dom.js";
import { frameTab, statusBar } from "./frame_tab.js";
import { nodesTab } from "./nodes.js";
import { passList } from "./passes.js";
import { pixelMark, pixelTab } from "./pixel_tab.js";
import { sceneTab, timeline } from "./scene_tab.js";
import { settingsTab } from "./settings_tab.js";
import { keysDialog, pictureTools, shareDialog, SHORTCUTS, showFinal, toolbar } from "./toolbar.js";
import { button } from "./widgets.js";
import { complain, notices, tell, ui, view } from "./workspace.js";

function inspector(): HTMLElement {
  const debugTabs = { Buffer: bufferTab(), Pixel: pixelTab(), Frame: frameTab() };
  const tabs = Object.entries({ ...debugTabs, Scene: sceneTab(), Nodes: nodesTab(), Settings: settingsTab() });
  const tab = (name: string) =>
    button(name, () => (ui.tab = name), {
      pressed: () => ui.tab === name,
      hidden: () => name in debugTabs && !ui.debugging,
    });
  return h(
    "aside",
    { ariaLabel: "Inspector", hidden: () => !ui.tab },
    h("div.tabs", { role: "group", ariaLabel: "Tabs" }, ...tabs.map(([name]) => tab(name))),
    ...tabs.map(([name, panel]) =>
      h("div.panel", { role: "region", ariaLabel: name, hidden: () => ui.tab !== name }, panel),
    ),
  );
}

/** Takes the picture's place if the gateway refuses, or cannot say what to show. */
function gate({ code, message }: CallError): HTMLElement {
  const token = h("input", { type: "password", ariaLabel: "Token", placeholder: "Token", required: true });
  const asks = code === Code.unauthenticated;
  const onsubmit = (event: Event) => {
    event.preventDefault();
    if (asks) signIn(token.value.trim());
    else location.reload();
  };
  const submit = h("button", { ariaPressed: "true" }, asks ? "Connect" : "Try again");
  return h("form.gate", { onsubmit }, h("p", { role: "alert" }, message), h("div.tools", {}, asks && token, submit));
}

function labels(): HTMLElement {
  const plain = () => view.buffer.address === "final" && !view.buffer.preview && !view.compare;
  const back = button("Back to the final picture", showFinal, { icon: "close", bare: true });
  return h(
    "div.labels",
    { hidden: plain },
    h("span", {}, () => view.buffer.address, back),
    h("span", { hidden: () => !view.compare }, () => view.compare?.address ?? ""),
  );
}

function listen(): void {
  const writeAddress = settled(300, () => view.frame && !view.watching && history.replaceState(null, "", viewLink()));
  view.on("viewchange", writeAddress);
  view.on("frame", () => view.frame?.idle && writeAddress());
  view.on("notice", ({ detail }) => tell(detail));
  view.on("pick", ({ detail }) => ui.debugging && Object.assign(ui, { tab: "Pixel", pixel: detail }));
  view.on("status", ({ detail }) => {
    if ("error" in detail && detail.error.code === Code.unauthenticated) view.replaceWith(gate(detail.error));
  });
  for (const name of ["frame", "status", "pick"] as const) view.on(name, refresh);
  view.on("viewchange", settled(30, refresh)); // during a drag, once a frame is enough
  for (const name of ["click", "change", "keydown", "resize"]) addEventListener(name, refresh);
  addEventListener("hashchange", () => location.reload());

  addEventListener("keydown", (event) => {
    const [target] = event.composedPath();
    const typing = "dialog *, select, input:not([type=range], [type=checkbox])";
    const taken = event.key === " " ? `${typing}, button, summary, input` : typing;
    const action = SHORTCUTS[event.key.toLowerCase()];
    if (
      !action ||
      view.watching ||
      event.ctrlKey ||
      event.metaKey ||
      event.altKey ||
      (target as Element).matches(taken)
    )
      return;
    event.preventDefault();
    action();
  });

  const offer = (event: DragEvent, shown: boolean) => {
    if (view.watching || !event.dataTransfer?.types.includes("Files")) return undefined;
    event.preventDefault();
    document.body.classList.toggle("dropping", shown);
    return event.dataTransfer;
  };
  addEventListener("dragover", (event) => offer(event, true));
  addEventListener("dragleave", (event) => offer(event, false));
  addEventListener("drop", (event) => {
    const transfer = offer(event, false);
    if (transfer)
      droppedFiles(transfer)
        .then((files) => view.open(files))
        .catch(complain);
  });
}

const stage = h("main", {}, pictureTools(), labels(), notices);
const animated = () => !view.watching && (ui.debugging || Boolean(view.description?.scene?.clips.length));
const name = () => view.description?.scene?.name;
watch(document.body, name, (scene) => (document.title = scene ? `${scene} · Farframe` : "Farframe"));
document.body.append(
  toolbar(),
  passList(),
  stage,
  inspector(),
  h("div.bottom", {}, statusBar(), h("div.timeline", { hidden: () => !animated() }, timeline())),
  keysDialog,
  shareDialog,
);
view.append(pixelMark());
listen();
refresh();
try {
  await followAddress();
  // The first size should be that between the panels as they will stay.
  await new Promise(requestAnimationFrame);
  stage.prepend(view);
  view.focus({ focusVisible: false } as FocusOptions);
} catch (problem) {
  stage.prepend(gate(asCallError(problem)));
}
refresh();
