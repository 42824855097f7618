import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { findResources } from "../../../client/web/src/files/scene_files.js";
import { ROOT } from "./programs.js";

interface Case {
  about: string;
  scene: string;
  text?: Record<string, string>;
  bytes?: Record<string, string>;
  images?: string[];
  found: Record<string, string>;
  warnings?: number;
}

const ENCODINGS: Record<string, (text: string) => Buffer> = {
  "UTF-8": (text) => Buffer.from(text),
  "UTF-8 from Windows": (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`),
  "UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
};

// The cases with warnings are about files that a scene must not reach. A page has only those that it was handed.
const cases = JSON.parse(readFileSync(`${ROOT}/tests/client/scene_files.json`, "utf8")) as Case[];
for (const { about, scene, text = {}, bytes = {}, images = [], found } of cases.filter(({ warnings }) => !warnings)) {
  void test(`it finds the files that the other clients do: ${about}`, async () => {
    for (const [encoding, encode] of Object.entries(ENCODINGS)) {
      const contents = [
        ...Object.entries(text).map(([path, content]) => [path, encode(content)] as const),
        ...Object.entries(bytes).map(([path, content]) => [path, Buffer.from(content, "latin1")] as const),
        ...images.map((path) => [path, Buffer.of()] as const),
      ];
      const files = new Map(contents.map(([path, content]) => [path, new Blob([Uint8Array.from(content)]) as File]));
      assert.deepEqual(Object.fromEntries(await findResources(scene, files)), found, encoding);
    }
  });
}
