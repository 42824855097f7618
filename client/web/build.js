// node build.js [FILE.cpp]: generates the API's types, and bundles the element into dist/ or the page into that file.
import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { basename, dirname, extname } from "node:path";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";

const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml" };
const BUNDLE = { bundle: true, minify: true, format: "esm", target: "es2022", outdir: "dist", logLevel: "warning" };

mkdirSync("generated", { recursive: true });
execFileSync(process.env.PROTOC ?? "protoc", [
  "--proto_path=../../proto",
  "--plugin=node_modules/.bin/protoc-gen-es",
  "--es_out=target=ts,import_extension=js:generated",
  ...readdirSync("../../proto/farframe/v1").map((name) => `farframe/v1/${name}`),
]);

function literal(bytes) {
  return `{"${Array.from(bytes, (byte) => `\\${byte.toString(8)}`).join("")}", ${bytes.length}}`;
}

const source = process.argv[2];
if (source) {
  const { outputFiles } = await build({
    ...BUNDLE,
    entryPoints: ["index.html", "icon.svg", "page.css", "page.ts"].map((name) => `src/page/${name}`),
    loader: { ".html": "copy", ".svg": "copy" },
    external: ["icon.svg"],
    write: false,
  });
  const entries = outputFiles.map(({ path, contents }) => {
    const fields = [`"/${basename(path).replace("index.html", "")}"`, `"${TYPES[extname(path)]}; charset=utf-8"`];
    return `{${[...fields, literal(contents), literal(gzipSync(contents, { level: 9 }))].join(", ")}}`;
  });
  mkdirSync(dirname(source), { recursive: true });
  writeFileSync(
    source,
    `#include "client/gateway/page_files.h"
std::span<const farframe::gateway::PageFile> farframe::gateway::pageFiles() {
    static constexpr PageFile kFiles[] = {${entries.join(",\n")}};
    return kFiles;
}\n`,
  );
} else {
  await build({ ...BUNDLE, entryPoints: { "farframe-view": "src/index.ts" } });
}
