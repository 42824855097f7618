// The names of other files that model formats hold, as they are spelled. These only scan for keywords: a name too many
// leads to no file, and a damaged model is the server's to explain.

const SLICE_BYTES = 16 << 20;
const LONGEST_LINE = 8 << 10;
// Each option of a map has a value, and some have two more numbers.
const MAP = /^[ \t]*(?:map_\S*|bump|norm)[ \t]+(?:-\S+[ \t]+\S+(?:[ \t]+[-+]?[\d.]+(?:e[-+]?\d+)?)*[ \t]+)*(.*)/gim;
const ENTITIES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };

export function extensionOf(path: string): string {
  return /\.([^./]*)$/.exec(path)?.[1]?.toLowerCase() ?? "";
}

async function bytesOf(blob: Blob): Promise<Uint8Array> {
  return new Uint8Array(await blob.arrayBuffer());
}

/** Text that is not UTF-8 is taken to be Latin-1, as the names in old models mostly are. */
function decoded(bytes: Uint8Array): string {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("latin1").decode(bytes);
  }
}

async function wideEncodingOf(file: Blob): Promise<string | undefined> {
  const [first, second] = await bytesOf(file.slice(0, 2));
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return "utf-16le";
  return (first === 0xfe && second === 0xff) || (first === 0 && second) ? "utf-16be" : undefined;
}

/** Each match's first group, which must end it. A slice at a time, since a model may be larger than any string. */
async function scan(file: Blob, pattern: RegExp): Promise<string[]> {
  const wide = await wideEncodingOf(file);
  const names: string[] = [];
  for (let start = 0; start < file.size; start += SLICE_BYTES) {
    const bytes = await bytesOf(file.slice(start, start + SLICE_BYTES + LONGEST_LINE));
    // Latin-1 has a character for each byte, so that a match's place is that of its bytes.
    const text = new TextDecoder(wide ?? "latin1").decode(bytes).replace(/^ï»¿/, "   ");
    for (const { 0: whole, 1: name = "", index } of text.matchAll(pattern)) {
      const end = index + whole.length;
      if (index < SLICE_BYTES) names.push(wide ? name : decoded(bytes.subarray(end - name.length, end)));
    }
  }
  return names.map((name) => name.trim()).filter(Boolean);
}

async function urisOfGltf(file: Blob): Promise<string[]> {
  const head = await bytesOf(file.slice(0, 20));
  const binary = head.length === 20 && decoded(head.subarray(0, 4)) === "glTF";
  const json = binary ? file.slice(20, 20 + new DataView(head.buffer).getUint32(12, true)) : file;
  try {
    const text = new TextDecoder(await wideEncodingOf(json)).decode(await bytesOf(json)).replaceAll("\0", "");
    const { buffers = [], images = [] } = JSON.parse(text) as Record<string, { uri?: unknown }[]>;
    return [...buffers, ...images].flatMap(({ uri }) => (typeof uri === "string" && !/^data:/.test(uri) ? uri : []));
  } catch {
    return [];
  }
}

function unescaped(xml: string): string {
  return xml.replace(/&(?:#(x[\da-f]{1,5}|\d{1,6})|(\w+));/gi, (entity, number?: string, name?: string) =>
    number ? String.fromCodePoint(Number(`0${number}`)) : (ENTITIES[name ?? ""] ?? entity),
  );
}

export async function referencesOf(path: string, file: Blob): Promise<string[]> {
  switch (extensionOf(path)) {
    case "gltf":
    case "glb":
      return urisOfGltf(file);
    case "obj": // a line holds one name with blanks in it, or several names
      return (await scan(file, /mtllib(.*)/g)).flatMap((line) => [line, ...line.split(/\s+/)]);
    case "mtl":
      return scan(file, MAP);
    case "ply":
      return scan(file.slice(0, 1 << 20), /TextureFile(?=[^]*?end_header)(.*)/g);
    case "fbx":
      return [...(await scan(file, /File[nN]ame:[ \t]*"([^"\r\n]*)/g)), ...(await stringsOfBinaryFbx(file))];
    case "dae": // version 1.4 has them in <init_from>, and 1.5 in its <ref>
      return [
        ...(await scan(file, /<(?:init_from|ref)>\s*<!\[CDATA\[(.{0,4096}?)(?=]]>)/g)),
        ...(await scan(file, /<(?:init_from|ref)>([^<]*)/g)).map(unescaped),
      ];
    default:
      return [];
  }
}

/** The keyword is followed by a string's type, length and bytes. */
async function stringsOfBinaryFbx(file: Blob): Promise<string[]> {
  const names: string[] = [];
  for (let start = 0; start < file.size; start += SLICE_BYTES) {
    const bytes = await bytesOf(file.slice(start, start + SLICE_BYTES + LONGEST_LINE));
    for (const { 0: whole, index } of new TextDecoder("latin1").decode(bytes).matchAll(/File[nN]ameS[^]{2}\0\0/g)) {
      const first = index + whole.length;
      const length = new DataView(bytes.buffer).getUint32(first - 4, true);
      if (index < SLICE_BYTES) names.push(decoded(bytes.subarray(first, first + length)));
    }
  }
  return names;
}
