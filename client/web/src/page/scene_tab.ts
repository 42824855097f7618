import { AssetService } from "../api.js";
import { chosenFiles } from "../files/dropped.js";
import { fetched, h, keyed, refresh } from "./dom.js";
import { button, choiceRow, counted, facts, row, select, warnings, type Choice } from "./widgets.js";
import { complain, view } from "./workspace.js";

const SPEEDS = [0.1, 0.25, 0.5, 1, 2, 4];
/** For a scene without clips, whose clock still drives flicker, ripples and particles. */
const PLAIN_SECONDS = 60;

const scene = () => view.description?.scene;
const playback = () => ({ clip: view.view.playback?.clip ?? "", speed: view.view.playback?.speed ?? 0 });

/** By index, since names may be empty or the same. */
const indexed = (names: string[] = []) => names.map((name, i): Choice => [String(i), name || `#${i}`]);
const indexOf = (chosen = "", names: string[] = []) =>
  names.includes(chosen) && chosen ? String(names.indexOf(chosen)) : chosen;

export function chooseFiles(folder = false): void {
  const onchange = () => view.open(chosenFiles(input.files ?? [])).catch(complain);
  const input = h("input", { type: "file", multiple: true, webkitdirectory: folder, onchange });
  input.click();
}

export function sceneTab(): HTMLElement {
  const catalog = fetched(
    () => view.sessionId || view.status.link,
    () => view.gateway.ask(AssetService.method.listScenes, {}),
    () => undefined,
  );
  const card = (name: string, description: string) =>
    h(
      "button.card",
      { onclick: () => (view.scene = name), ariaPressed: () => String(scene()?.name === name) },
      h("span", {}, name),
      h("small", {}, description),
    );
  const choice = (
    label: string,
    none: string,
    names: () => string[] | undefined,
    chosen: () => string | undefined,
    take: (index: string) => void,
  ) =>
    choiceRow(
      label,
      () => [["", none], ...indexed(names())],
      () => indexOf(chosen(), names()),
      take,
    );
  const subscenes = () => ((scene()?.subscenes.length ?? 0) > 1 ? scene()?.subscenes : []);
  const cameraName = () => (view.view.camera?.eye ? "" : view.view.camera?.name);
  const removeSky = button("Remove the environment", () => view.update({ environment: undefined }), {
    icon: "close",
    bare: true,
  });

  return h(
    "section",
    {},
    choice(
      "Camera",
      "free",
      () => scene()?.cameras,
      cameraName,
      (name) => (view.camera = name ? { name } : view.camera),
    ),
    choice(
      "Variant",
      "none",
      () => scene()?.variants,
      () => view.view.variant,
      (variant) => view.update({ variant }),
    ),
    choice(
      "Subscene",
      "default",
      subscenes,
      () => view.view.subscene,
      (subscene) => view.update({ subscene, camera: undefined, edits: undefined }),
    ),
    h(
      "div",
      { hidden: () => !view.view.environment },
      row(
        "Environment",
        h("span.grow", {}, () => view.view.environment?.name ?? ""),
        removeSky,
      ),
    ),
    facts([
      ["Triangles", () => counted(scene()?.triangleCount)],
      ["Nodes", () => counted(scene()?.nodeCount)],
      ["Materials", () => counted(scene()?.materialCount)],
      ["Textures", () => counted(scene()?.textureCount)],
      ["Lights", () => counted(scene()?.lightCount)],
    ]),
    warnings(() => scene()?.warnings ?? []),
    h("h3", {}, "Your own"),
    h(
      "div.tools",
      {},
      button("Open files", () => chooseFiles(), { icon: "open" }),
      button("Open a folder", () => chooseFiles(true), { icon: "open" }),
    ),
    h("p.help", {}, "Or drop them on the page: a model with its textures, or an .hdr or .exr sky."),
    h("h3", {}, "On the server"),
    keyed(catalog, (answer) => answer?.scenes.map(({ name, description }) => card(name, description)) ?? []),
  );
}

let speed = 1;
const playing = () => playback().speed !== 0 && !view.frozen;

export function togglePlayback(): void {
  view.update({ playback: { ...playback(), speed: playing() ? 0 : speed } });
  if (view.frozen) view.frozen = false;
}

export function timeline(): HTMLElement {
  const clips = () => scene()?.clips.map(({ name }) => name) ?? [];
  const clip = () => indexOf(playback().clip, clips()) || "0";
  const duration = () => scene()?.clips[Number(clip())]?.durationSeconds || PLAIN_SECONDS;
  const time = () => {
    const seconds = view.frame?.info?.timeSeconds ?? 0;
    return seconds > duration() ? seconds % duration() : seconds;
  };
  const oninput = () => view.update({ playback: { ...playback(), timeSeconds: slider.valueAsNumber } });
  const slider = h("input", {
    type: "range",
    ariaLabel: "Time",
    step: "any",
    max: () => String(duration()),
    value: () => String(time()),
    oninput,
  });
  const play = button("Play", togglePlayback, {
    icon: "play",
    bare: true,
    pressed: playing,
    help: "Play or pause (Space)",
  });
  const setSpeed = (text: string) => {
    speed = Number(text);
    if (playing()) view.update({ playback: { ...playback(), speed } });
    refresh();
  };
  return h(
    "div.contents",
    {},
    play,
    slider,
    h("span.clock", {}, () => `${time().toFixed(2)} / ${duration().toFixed(2)} s`),
    h(
      "div",
      { hidden: () => clips().length < 2 },
      select(
        "Clip",
        () => indexed(clips()),
        clip,
        (name) => view.update({ playback: { ...playback(), clip: name, timeSeconds: 0 } }),
      ),
    ),
    h(
      "div",
      {},
      select(
        "Speed",
        () => SPEEDS.map((factor): Choice => [String(factor), `${factor}×`]),
        () => String(speed),
        setSpeed,
      ),
    ),
  );
}
