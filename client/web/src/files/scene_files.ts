import type { NamedFiles } from "./dropped.js";
import { extensionOf, referencesOf } from "./references.js";

/** Where a folder has a model in several formats, the earlier holds more of it. */
const SCENE_FORMATS = ["glb", "gltf", "fbx", "dae", "obj", "ply", "stl"];

const stepsOf = (path: string) => path.normalize().toLowerCase().split("/");

/** The likeliest first. */
export function scenesAmong(files: NamedFiles): string[] {
  const rank = (path: string) => SCENE_FORMATS.indexOf(extensionOf(path));
  return [...files.keys()]
    .filter((path) => rank(path) >= 0 && !/(^|\/)\._/.test(path)) // macOS keeps attributes in ._NAME
    .sort((a, b) => rank(a) - rank(b) || stepsOf(a).length - stepsOf(b).length || a.localeCompare(b));
}

export function environmentAmong(files: NamedFiles): File | undefined {
  return [...files].find(([path]) => ["hdr", "exr"].includes(extensionOf(path)))?.[1];
}

function unquoted(uri: string): string {
  try {
    return decodeURIComponent(uri);
  } catch {
    return uri;
  }
}

/** The paths that exporters have meant by a name in the file at `holder`, the likeliest first. */
function readings(name: string, holder: string): string[][] {
  const uri = name.replace(/^"(.+)"$/, "$1");
  const spellings = [unquoted(uri), uri, unquoted(uri.replaceAll("+", " ")), unquoted(uri.replace(/[?#].*/, ""))];
  return spellings.map((spelling) => {
    const steps = stepsOf(holder).slice(0, -1);
    for (const step of stepsOf(spelling.replaceAll("\\", "/"))) {
      if (step === "..") steps.pop();
      else if (step !== "." && step !== "") steps.push(step);
    }
    return steps;
  });
}

function sharedTail(a: string[], b: string[]): number {
  let count = 0;
  while (count < a.length && a.at(-1 - count) === b.at(-1 - count)) ++count;
  return count + Number(count === a.length && count === b.length);
}

/**
 * From each name in the scene to its file's path. Only what the user has handed over can be found, so any file of that
 * name will do, and of several the one whose path ends most like the name. What is missing is the server's to report.
 */
export async function findResources(scene: string, files: NamedFiles): Promise<Map<string, string>> {
  const byFileName = new Map<string | undefined, string[]>();
  for (const path of files.keys()) {
    const fileName = stepsOf(path).at(-1);
    byFileName.set(fileName, [...(byFileName.get(fileName) ?? []), path]);
  }
  const found = new Map<string, string>();
  const look = (name: string, holder: string) => {
    const [best] = readings(name, holder)
      .flatMap((steps) =>
        (byFileName.get(steps.at(-1)) ?? []).map((path) => [sharedTail(steps, stepsOf(path)), path] as const),
      )
      .sort(([a], [b]) => b - a);
    if (best && !found.has(name)) found.set(name, best[1]);
  };
  const lookThrough = async (holder: string) => {
    const names = await referencesOf(holder, files.get(holder) ?? new Blob());
    for (const name of names) look(name, holder);
    return names;
  };

  const [firstName] = await lookThrough(scene);
  if (extensionOf(scene) !== "obj") return found;
  if (firstName && found.size === 0) {
    // A model is often renamed along with its library, while the name inside it stays.
    look(scene.replace(/^.*\/|obj$/gi, "") + "mtl", scene);
    for (const path of [...found.values()]) found.set(firstName, path);
  }
  for (const path of new Set(found.values())) if (extensionOf(path) === "mtl") await lookThrough(path);
  return found;
}
