import { RenderService, Setting_Type, type Description, type Setting } from "../api.js";
import { fetched, h, keyed, refresh, type Child } from "./dom.js";
import { button, choiceRow, rounded, searchField, select, textField } from "./widgets.js";
import { complain, view } from "./workspace.js";

const ACRONYMS = /\b(ao|dof|esm|ev|fps|fxaa|gi|hdr|lod|pvs|ssr|taa|uv)\b/g;
const WIDEST_SLIDER = 1000;

/** The last description that the governor had no hand in, so that nothing here changes during a drag. */
let steady: Description | undefined;
view.on("frame", () => {
  const governed = view.frame?.standIn || view.frame?.adaptation;
  if (!governed || steady?.pipeline !== view.description?.pipeline) steady = view.description;
});

const valueOf = ({ name, defaultValue }: Setting) => view.settings[name] ?? steady?.settings[name] ?? defaultValue;
const isIgnored = ({ name }: Setting) => steady?.ignoredSettings.includes(name) ?? false;

function titleOf(name: string): string {
  return name
    .replace(/[._]/g, " ")
    .replace(ACRONYMS, (word) => word.toUpperCase())
    .replace(/^./, (first) => first.toUpperCase());
}

function choose(name: string, value: string): void {
  const others = Object.entries(view.settings).filter(([other]) => other !== name);
  view.settings = Object.fromEntries(value ? [...others, [name, value]] : others);
}

// A colour input holds 8-bit sRGB, and a setting linear light (IEC 61966-2-1).
function hexOf(linear: string): string {
  const encoded = (x: number) => (x <= 0.0031308 ? 12.92 * x : 1.055 * Math.min(x, 1) ** (1 / 2.4) - 0.055);
  return `#${linear
    .split(",")
    .map((x) =>
      Math.round(255 * encoded(Number(x) || 0))
        .toString(16)
        .padStart(2, "0"),
    )
    .join("")}`;
}

function linearOf(hex: string): string {
  const decoded = (x: number) => (x <= 0.04045 ? x / 12.92 : ((x + 0.055) / 1.055) ** 2.4);
  return [1, 3, 5].map((at) => rounded(decoded(parseInt(hex.slice(at, at + 2), 16) / 255))).join();
}

function controlsOf(setting: Setting): Child[] {
  const { name, type, allowsAuto, min, max } = setting;
  const value = () => valueOf(setting);
  const take = (text: string) => choose(name, text);
  if (type === Setting_Type.BOOL && !allowsAuto) {
    const onchange = () => take(String(box.checked));
    const box = h("input", {
      type: "checkbox",
      role: "switch",
      ariaLabel: name,
      checked: () => value() === "true",
      onchange,
    });
    return [box];
  }
  if (type === Setting_Type.BOOL || type === Setting_Type.CHOICE) {
    const choices = type === Setting_Type.BOOL ? ["true", "false"] : setting.choices;
    return [select(name, () => (allowsAuto ? ["auto", ...choices] : choices), value, take)];
  }
  const text = textField(name, value, take);
  if (type === Setting_Type.COLOR) {
    const oninput = () => take(linearOf(picker.value));
    const picker = h("input", {
      type: "color",
      ariaLabel: `${name}, as a colour`,
      value: () => hexOf(value()),
      oninput,
    });
    return [picker, text];
  }
  if (type === Setting_Type.DIRECTION || max - min > WIDEST_SLIDER) return [text];
  const step = type === Setting_Type.INT ? 1 : 10 ** Math.floor(Math.log10((max - min) / 100));
  const limits = { min: String(min), max: String(max), step: String(step) };
  const oninput = () => take(slider.value);
  const slider = h("input", { type: "range", ariaLabel: `${name}, as a slider`, ...limits, value, oninput });
  return [slider, text];
}

export function settingsTab(): HTMLElement {
  let [filter, withIgnored] = ["", false];
  const session = () => view.sessionId || undefined;
  const server = fetched(session, () => view.gateway.ask(RenderService.method.getServerInfo, {}), complain);
  const schema = fetched(session, () => view.gateway.ask(RenderService.method.listSettings, {}), complain);
  const shown = (setting: Setting) =>
    (withIgnored || !isIgnored(setting)) && `${setting.name} ${setting.help}`.toLowerCase().includes(filter);

  const settingRow = (setting: Setting, effect: string) => {
    const { name, help } = setting;
    const disabled = () => !(name in view.settings);
    return h(
      "div.row.setting",
      { title: `${name}: ${help}`, hidden: () => !shown(setting) },
      h("span", {}, titleOf(effect && name !== effect ? name.slice(effect.length + 1) : name)),
      h("div", {}, ...controlsOf(setting)),
      button(`Reset ${name}`, () => choose(name, ""), { icon: "reset", bare: true, disabled }),
    );
  };
  const groups = (settings: Setting[]) => {
    const effects = new Set(settings.flatMap(({ name }) => /^(.*?)\./.exec(name)?.[1] ?? []));
    const effectOf = ({ name }: Setting) => [...effects].find((effect) => `${name}.`.startsWith(`${effect}.`)) ?? "";
    return ["", ...effects].map((effect) => {
      const members = settings.filter((setting) => effectOf(setting) === effect);
      return h(
        "details",
        { open: () => !effect || filter !== "", hidden: () => !members.some(shown) },
        h("summary", {}, titleOf(effect || "general")),
        ...members.map((setting) => settingRow(setting, effect)),
      );
    });
  };
  const pipeline = () => view.view.pipeline || (view.description?.pipeline ?? "");
  return h(
    "section",
    {},
    choiceRow(
      "Pipeline",
      () => server()?.pipelines ?? [],
      pipeline,
      (name) => view.update({ pipeline: name }),
    ),
    h(
      "div.tools",
      {},
      searchField("Find a setting", (text) => {
        filter = text;
        refresh();
      }),
      button("Unused", () => (withIgnored = !withIgnored), {
        pressed: () => withIgnored,
        help: "Also show the settings that this frame ignores",
      }),
    ),
    keyed(schema, (answer) => groups(answer?.settings ?? [])),
  );
}
