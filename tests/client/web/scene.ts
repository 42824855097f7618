import { mkdirSync, writeFileSync } from "node:fs";
import { deflateSync, gzipSync } from "node:zlib";

export const HOSTILE_NAME = "<img src=x onerror=document.title='run'>";

function greenPng(): Buffer {
  const chunk = (type: string, data: Buffer) => {
    const body = Buffer.concat([Buffer.from(type), data]);
    const crc = gzipSync(body).subarray(-8, -4).reverse();
    return Buffer.concat([Buffer.of(0, 0, 0, data.length), body, crc]);
  };
  return Buffer.concat([
    Buffer.from("\x89PNG\r\n\x1a\n", "latin1"),
    chunk("IHDR", Buffer.of(0, 0, 0, 1, 0, 0, 0, 1, 8, 2, 0, 0, 0)),
    chunk("IDAT", deflateSync(Buffer.of(0, 20, 200, 30))),
    chunk("IEND", Buffer.of()),
  ]);
}

/**
 * Four unlit tiles that fill the camera's view: red and green above, blue and grey below. Green comes from a texture
 * in a folder, and grey's texture is missing. Returns the document's path.
 */
export function writeTiles(folder: string): string {
  const corners = [-1, -1, 1, -1, 1, 1, -1, -1, 1, 1, -1, 1];
  const positions = corners.flatMap((value, i) => (i % 2 ? [value, 0] : [value]));
  const tile = (name: string, mesh: number, x: number, y: number) => ({ name, mesh, translation: [x, y, 0] });
  const paints = [
    { baseColorFactor: [0.8, 0.02, 0.02, 1] },
    { baseColorTexture: { index: 0 } },
    { baseColorFactor: [0.02, 0.02, 0.8, 1] },
    { baseColorFactor: [0.05, 0.05, 0.05, 1], baseColorTexture: { index: 1 } },
  ];
  const document = {
    asset: { version: "2.0" },
    extensionsUsed: ["KHR_materials_unlit"],
    scenes: [{ nodes: [0, 1, 4, 5] }],
    nodes: [
      tile(HOSTILE_NAME, 0, -1, 1),
      { name: "cool", children: [2, 3] },
      tile("green", 1, 1, 1),
      tile("blue", 2, -1, -1),
      tile("grey", 3, 1, -1),
      { camera: 0, translation: [0, 0, 2] },
    ],
    cameras: [{ name: `${HOSTILE_NAME}!`, type: "perspective", perspective: { yfov: 0.6, znear: 0.1 } }],
    meshes: paints.map((_, material) => ({ primitives: [{ attributes: { POSITION: 0, TEXCOORD_0: 1 }, material }] })),
    materials: paints.map((paint) => ({
      name: HOSTILE_NAME,
      pbrMetallicRoughness: paint,
      extensions: { KHR_materials_unlit: {} },
    })),
    textures: [{ source: 0 }, { source: 1 }],
    images: [{ uri: "Maps/gr%C3%BCn%201.png" }, { uri: "absent.png" }],
    accessors: [
      { bufferView: 0, componentType: 5126, count: 6, type: "VEC3", min: [-1, -1, 0], max: [1, 1, 0] },
      { bufferView: 0, byteOffset: 72, componentType: 5126, count: 6, type: "VEC2" },
    ],
    bufferViews: [{ buffer: 0, byteLength: 120 }],
    buffers: [{ uri: "tiles.bin", byteLength: 120 }],
  };
  mkdirSync(`${folder}/maps`, { recursive: true });
  writeFileSync(`${folder}/maps/grün 1.png`, greenPng());
  writeFileSync(`${folder}/tiles.bin`, Float32Array.from([...positions, ...corners]));
  writeFileSync(`${folder}/tiles.gltf`, JSON.stringify(document));
  return `${folder}/tiles.gltf`;
}
