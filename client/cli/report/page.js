"use strict";

// Lays the page out from the frame's data. Names reach the page only as text nodes and attribute values.

const frame = JSON.parse(document.getElementById("frame").textContent);
const buffers = new Map(frame.buffers.map((buffer) => [buffer.name, buffer]));
const pictures = new Map(Object.entries(frame.pictures));
const passIndex = new Map(frame.passes.map((pass, index) => [pass.name, index]));

const sum = (items, amount) => items.reduce((total, item) => total + amount(item), 0);
const totalMs = sum(frame.passes, (pass) => pass.gpu_ms);

// Consecutive passes of one scope, such as bloom/down1 and bloom/down2, share a chapter.
const chapters = [];
for (const pass of frame.passes) {
  const name = pass.name.split("/")[0];
  if (chapters.at(-1)?.name !== name) chapters.push({name, passes: [], id: `chapter-${chapters.length + 1}`});
  chapters.at(-1).passes.push(pass);
  pass.chapter = chapters.at(-1);
}
chapters.forEach((chapter, index) => {
  chapter.ms = sum(chapter.passes, (pass) => pass.gpu_ms);
  chapter.hue = `--hue: hsl(${165 + 240 * index / chapters.length} 66% 70%)`;
});

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children.flat(Infinity).filter(Boolean));
  return element;
}

const html = (tag, attributes, ...children) => fill(document.createElement(tag), attributes, children);
const svg = (tag, attributes, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

const formatCount = (number) => number.toLocaleString("en", {maximumFractionDigits: 3});
const formatMs = (ms) => ms === 0 ? "cached" : `${ms.toFixed(ms < 10 ? 2 : 1)} ms`;
const formatShare = (ms) => `${(100 * ms / (totalMs || 1)).toFixed(1)}%`;
const formatName = (name) => name.replaceAll("_", " ");

function formatBytes(bytes) {
  const unit = Math.min(3, Math.floor(Math.log2(bytes || 1) / 10));
  return `${(bytes / 1024 ** unit).toFixed(unit ? 1 : 0)} ${["B", "KiB", "MiB", "GiB"][unit]}`;
}

function formatExtent({kind, size, layers, mips}) {
  if (kind === "table") return `${formatCount(size.height)} ${size.height === 1 ? "row" : "rows"}`;
  return [size.width, size.height, ...(layers > 1 ? [layers] : [])].join(" × ") + (mips > 1 ? `, ${mips} mips` : "");
}

/** What `resource@pass` stands for. A bare name is something that this frame did not write. */
function resolve(address) {
  const [name, pass] = address.split("@");
  const buffer = buffers.get(name);
  const isLast = pass && buffer?.versions.at(-1) === pass;
  return {address, name, pass, buffer, url: pass && pictures.get(isLast ? name : address)};
}

const linkTo = (passName) => `#pass-${passIndex.get(passName)}`;
const bar = (share) => html("i", {class: "bar", style: `width: ${100 * share}%`});
const withCode = (text) => text.split("`").map((part, index) => index % 2 ? html("code", {}, part) : part);
const prose = (text) => html("p", {class: "prose"}, withCode(text));
const isTable = (version) => version.buffer?.kind === "table";
const section = (id, title, ...content) => html("section", {id}, html("h2", {}, title), content);

function image(version, extraClass = "") {
  const coarse = version.buffer.size.width < 400 ? "coarse" : "";
  return html("img", {src: version.url, alt: version.address, class: `${coarse} ${extraClass}`});
}

function zoomable(version) {
  const picture = image(version);
  picture.addEventListener("click", () => {
    const dialog = html("dialog", {}, image(version));
    dialog.addEventListener("click", () => dialog.close());
    dialog.addEventListener("close", () => dialog.remove());
    document.body.appendChild(dialog).showModal();
  });
  return html("div", {class: `picture ${version.buffer.kind}`}, picture);
}

function wipe(before, after) {
  const slider = html("input", {type: "range", step: 0.1, "aria-label": `${before.address} against ${after.address}`});
  const [left, right] = before.name === after.name ? ["before", "after"] : [before.name, after.name];
  const box = html("div", {class: "picture wipe"}, image(after), image(before, "before"), html("i", {class: "handle"}),
    html("code", {class: "left"}, left), html("code", {class: "right"}, right), slider);
  slider.addEventListener("input", () => box.style.setProperty("--at", `${slider.value}%`));
  return box;
}

/** What to compare an output with: its own version before, or else an input that is the same kind of picture. */
function predecessor(output, pass) {
  const {versions, size, kind, layers, meaning} = output.buffer;
  if (kind === "table") return undefined;
  const earlier = versions[versions.indexOf(pass.name) - 1];
  const isAlike = ({buffer}) => buffer.size.width === size.width && buffer.size.height === size.height &&
    buffer.layers === layers && buffer.meaning.fields[0].name === meaning.fields[0].name;
  const candidates = earlier ? [`${output.name}@${earlier}`] : pass.inputs;
  return candidates.map(resolve).find((input) => input.url && input.url !== output.url && isAlike(input));
}

function formatField({name, components, unit}) {
  return name + (components > 1 ? ` ×${components}` : "") + (unit ? ` (${unit})` : "");
}

/** `twins` are the other outputs that look the same, as a G-buffer target and its first field do. */
function outputFigure(output, twins, pass) {
  const {buffer} = output;
  const before = predecessor(output, pass);
  const storage = buffer.part_of ? [`packed in ${buffer.part_of}`] :
    [buffer.format, formatExtent(buffer), formatBytes(buffer.bytes)];
  const {description, fields} = buffer.meaning;
  const addresses = [output, ...twins].map((version) => version.address).join(" ");
  return html("figure", {"data-shows": addresses}, before ? wipe(before, output) : zoomable(output),
    html("figcaption", {},
      html("div", {class: "title"}, html("code", {}, output.name),
        html("span", {class: "quiet"}, storage.filter(Boolean).join(" · "))),
      html("p", {}, withCode(description)),
      twins.map((twin) => html("p", {}, html("code", {class: "twin"}, twin.name), withCode(twin.buffer.meaning.description))),
      (fields.length > 1 || fields[0]?.unit) && html("div", {class: "quiet"}, fields.map(formatField).join(", "))));
}

function outputFigures(outputs, pass, kind) {
  const isTwin = (part, whole) => part.buffer.part_of === whole.name && part.url === whole.url;
  const shown = outputs.filter((output) => !outputs.some((whole) => isTwin(output, whole)));
  const isSmall = ({buffer}) => buffer.size.width < frame.size.width / 4;
  const inThirds = shown.length === 3 || shown.length > 4 || (shown.length === 1 && isSmall(shown[0]));
  return shown.length > 0 && html("div", {class: `${kind} ${inThirds ? "thirds" : ""}`},
    shown.map((output) => outputFigure(output, outputs.filter((part) => isTwin(part, output)), pass)));
}

function inputChip(input) {
  const content = [input.url && !isTable(input) && image(input), html("code", {}, input.name)];
  if (!input.pass) return html("span", {class: "input quiet", title: "Not written in this frame"}, content);
  return html("a", {class: "input", href: linkTo(input.pass), title: `Written by ${input.pass}`}, content);
}

function passArticle(pass) {
  const {passes} = pass.chapter;
  const saidBefore = passes[passes.indexOf(pass) - 1]?.description === pass.description;
  const outputs = pass.outputs.map(resolve).filter((output) => output.url);
  return html("article", {class: "pass", id: linkTo(pass.name).slice(1)},
    passes.length > 1 && html("h3", {}, pass.name, html("span", {class: "quiet"}, formatMs(pass.gpu_ms))),
    prose(saidBefore ? "As before." : pass.description),
    pass.inputs.length > 0 &&
      html("div", {class: "inputs"}, html("span", {class: "label"}, "Reads"), pass.inputs.map(resolve).map(inputChip)),
    outputFigures(outputs.filter((output) => !isTable(output)), pass, "outputs"),
    outputFigures(outputs.filter(isTable), pass, "tables"));
}

function chapterSection(chapter, index) {
  return html("section", {class: "chapter", id: chapter.id, style: chapter.hue},
    html("div", {class: "heading"},
      html("span", {class: "number"}, String(index + 1).padStart(2, "0")), html("h2", {}, formatName(chapter.name)),
      html("span", {class: "time"}, formatMs(chapter.ms),
        chapter.ms > 0 && html("span", {class: "quiet"}, ` · ${formatShare(chapter.ms)}`))),
    html("div", {class: chapter.passes.length > 2 ? "steps" : ""}, chapter.passes.map(passArticle)));
}

function opening() {
  const facts = {
    "Device time": formatMs(totalMs),
    "Passes": formatCount(frame.passes.length),
    "Buffers": formatBytes(sum(frame.buffers, (buffer) => buffer.bytes)),
    "Triangles": formatCount(frame.scene.triangle_count),
    "Materials": formatCount(frame.scene.material_count),
    "Lights": formatCount(frame.scene.light_count),
  };
  return html("header", {id: "top"},
    html("div", {class: "label"}, "Frame breakdown"), html("h1", {}, frame.scene.name),
    prose(`One frame of the ${frame.pipeline} pipeline at ${frame.size.width} × ${frame.size.height}, ` +
      `pass by pass, as ${frame.device} rendered it.`),
    zoomable(resolve(`final@${buffers.get("final").versions.at(-1)}`)),
    html("dl", {class: "facts"}, Object.entries(facts).map(([name, value]) =>
      html("div", {}, html("dt", {class: "label"}, name), html("dd", {}, value)))),
    [...frame.scene.warnings, ...frame.warnings].map((warning) => html("p", {class: "warning"}, warning)));
}

/** The largest picture that each chapter leaves, so that one sees the frame come together. */
function contactSheet() {
  const area = ({buffer: {size}}) => Math.min(size.width * size.height, frame.size.width * frame.size.height);
  const tile = ({id, hue, name, passes}) => {
    const [best] = passes.at(-1).outputs.map(resolve).filter((output) => output.url && !isTable(output))
      .sort((a, b) => area(b) - area(a) || b.url.length - a.url.length);
    return best && html("a", {href: `#${id}`, style: hue}, image(best), html("span", {}, formatName(name)));
  };
  return section("glance", "At a glance", prose("One picture from each pass that draws, in the order of the frame."),
    html("div", {class: "sheet"}, chapters.map(tile)));
}

function timeline() {
  const slowest = chapters.reduce((best, chapter) => chapter.ms > best.ms ? chapter : best);
  const block = ({id, hue, name, ms}) =>
    html("a", {href: `#${id}`, style: `${hue}; flex-grow: ${1000 * ms / totalMs}`, title: `${name}: ${formatMs(ms)}`},
      ms > 0.045 * totalMs && [html("b", {}, formatName(name)), html("span", {}, formatMs(ms))]);
  return section("time", "Where the time goes",
    prose(`The frame from left to right. The largest share, ${formatShare(slowest.ms)}, goes to ` +
      `${formatName(slowest.name)}. A pass whose earlier result was still good costs nothing, and is marked cached. ` +
      "Passes that only make views for debugging ran for this page, and count here."),
    html("div", {class: "timeline"}, chapters.filter((chapter) => chapter.ms > 0).map(block)));
}

/** Passes as columns and resources as rows, which stays legible where boxes and arrows would not. */
function graph() {
  const rows = new Map();
  frame.passes.forEach((pass, column) => {
    for (const [addresses, use] of [[pass.inputs, "read"], [pass.outputs, "write"]]) {
      for (const {name, buffer, pass: writer} of addresses.map(resolve)) {
        if (!writer || buffer?.part_of) continue;
        if (!rows.has(name)) rows.set(name, {hue: pass.chapter.hue, uses: new Map()});
        rows.get(name).uses.set(column, use);
      }
    }
  });
  const longest = (names) => Math.max(...names.map((name) => name.length));
  const left = 6.7 * longest([...rows.keys()]) + 20;
  const top = 5.8 * longest(frame.passes.map((pass) => pass.name)) + 20;
  const step = Math.max(13, Math.min(44, (1000 - left) / frame.passes.length));
  const [width, height] = [left + step * frame.passes.length + top / 2, top + 17 * rows.size + 6];
  const x = (column) => left + step * (column + 0.5);

  const rowMarks = ([name, {hue, uses}], row) => {
    const columns = [...uses.keys()];
    return svg("g", {style: hue, transform: `translate(0 ${top + 17 * (row + 0.5)})`},
      svg("text", {x: left - 8, y: 4, "text-anchor": "end"}, name),
      svg("line", {class: "guide", x1: left, x2: x(frame.passes.length - 0.5)}),
      svg("line", {class: "life", x1: x(columns[0]), x2: x(columns.at(-1))}),
      [...uses].map(([column, use]) => svg("circle", {class: use, cx: x(column), r: use === "write" ? 4.5 : 3.2})));
  };
  const columnMarks = (pass, column) => svg("a", {href: linkTo(pass.name)},
    svg("rect", {class: "column", x: x(column - 0.5), y: top, width: step, height: height - top}),
    svg("text", {transform: `translate(${x(column) + 2} ${top - 6}) rotate(-60)`}, pass.name));
  return section("graph", "The graph",
    prose("Each column is a pass, and each row a buffer. A dot is a write, a ring is a read, and the line between " +
      "them is the buffer's life."),
    html("div", {class: "graph"}, svg("svg", {viewBox: `0 0 ${width} ${height}`, style: `max-width: ${width}px`},
      [...rows].map(rowMarks), frame.passes.map(columnMarks))));
}

function memory() {
  const owners = frame.buffers.filter((buffer) => !buffer.part_of).sort((a, b) => b.bytes - a.bytes);
  // What an earlier frame left has no writer to link to.
  const link = ({versions: [writer]}) => writer ? {href: linkTo(writer)} : {};
  const row = (buffer) => html("tr", {style: frame.passes[passIndex.get(buffer.versions[0])]?.chapter.hue ?? ""},
    html("td", {}, html("a", link(buffer), html("code", {}, buffer.name))),
    html("td", {class: "quiet"}, buffer.format), html("td", {class: "quiet"}, formatExtent(buffer)),
    html("td", {class: "amount"}, formatBytes(buffer.bytes)), html("td", {class: "share"}, bar(buffer.bytes / owners[0].bytes)));
  return section("memory", "Memory", prose("The frame's buffers, largest first. The scene's meshes and textures are extra."),
    html("table", {}, owners.map(row)));
}

function pairs(id, title, values) {
  const format = (value) => [value].flat().map((part) => typeof part === "number" ? formatCount(part) : part).join(", ");
  const entries = Object.entries(values).filter(([, value]) => value !== undefined);
  return entries.length > 0 && section(id, title, html("div", {class: "pairs"}, entries.map(([name, value]) =>
    html("div", {}, html("code", {class: "quiet"}, name), html("code", {}, format(value))))));
}

function contents(before, after) {
  const longestMs = Math.max(...chapters.map((chapter) => chapter.ms)) || 1;
  const link = (part) => html("a", {href: `#${part.id}`}, html("span", {}, part.querySelector("h1, h2").textContent));
  return html("nav", {}, before.map(link), html("div", {class: "label"}, "Passes"),
    chapters.map(({id, hue, name, ms}) =>
      html("a", {href: `#${id}`, style: hue}, html("span", {}, formatName(name)), bar(ms / longestMs))),
    html("div", {class: "label"}, "Reference"), after.map(link));
}

function followScrolling(nav, parts) {
  const observer = new IntersectionObserver((entries) => {
    for (const {target, isIntersecting} of entries) {
      nav.querySelector(`[href="#${target.id}"]`).classList.toggle("current", isIntersecting);
    }
  }, {rootMargin: "-25% 0px -74% 0px"});
  parts.forEach((part) => observer.observe(part));
}

const {eye, target, up, fov_degrees: fov, orthographic_height: ortho} = frame.camera;
const overview = [opening(), contactSheet(), timeline()];
const reference = [
  graph(),
  memory(),
  pairs("statistics", "Counters", frame.statistics),
  pairs("camera", "Camera", {eye, target, up, fov, ortho, time: frame.time_seconds}),
  pairs("settings", "Settings", frame.settings),
].filter(Boolean);
const parts = [...overview, ...chapters.map(chapterSection), ...reference];
const nav = contents(overview, reference);
document.title = `${frame.scene.name}: frame breakdown`;
document.body.append(nav, html("main", {}, parts, html("footer", {},
  `Made with Farframe ${frame.version}. The pictures are compressed previews; farframe dump has the exact values.`)));
followScrolling(nav, parts);
