// node build.ts HUFF_WASM EMSCRIPTEN_FOLDER OUTPUT_FOLDER: builds the npm package and huff.html.
import { build, type BuildOptions } from "esbuild";
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

const [wasm, emscripten, output] = process.argv.slice(2).map((path) => resolve(path));
if (wasm === undefined || emscripten === undefined || output === undefined) {
  throw new Error("usage: node build.ts HUFF_WASM EMSCRIPTEN_FOLDER OUTPUT_FOLDER");
}
process.chdir(import.meta.dirname);

const read = (path: string): string => readFileSync(path, "utf8");
const version = /^project\(huff VERSION (\S+)/m.exec(read("../CMakeLists.txt"))?.[1];
if (version === undefined) {
  throw new Error("CMakeLists.txt names no version");
}

/** The licences of all that huff.wasm contains, besides our own. */
const wasmNotices = [
  read("../LICENSE-THIRD-PARTY"),
  `Emscripten (https://emscripten.org)\n\n${read(join(emscripten, "LICENSE"))}`,
  `musl (https://musl.libc.org)\n\n${read(join(emscripten, "system/lib/libc/musl/COPYRIGHT"))}`,
].join("\n\n");

const bundle = async (entry: string, options: BuildOptions): Promise<string> => {
  const { outputFiles } = await build({
    entryPoints: [entry],
    absWorkingDir: import.meta.dirname,
    bundle: true,
    target: "es2022",
    alias: { "huff.wasm": wasm },
    loader: { ".wasm": "binary" },
    ...options,
    write: false,
  });
  return outputFiles.map((file) => file.text).join("");
};

async function buildPackage(destination: string): Promise<void> {
  const manifest = {
    name: "huff",
    version,
    description: "A fast static Huffman compressor, in WebAssembly, for Node and browsers",
    license: "MIT",
    type: "module",
    exports: { types: "./types/index.d.ts", default: "./index.js" },
    sideEffects: false,
    engines: { node: ">=20" },
  };
  const files = {
    "package.json": `${JSON.stringify(manifest, null, 2)}\n`,
    "index.js": await bundle("package/index.ts", { format: "esm" }),
    // Links to the manual's other pages would lead nowhere.
    "README.md": read("../docs/javascript.md").replace(/\[([^\]]+)\]\(\w+\.md[^)]*\)/g, "$1"),
    LICENSE: read("../LICENSE"),
    "LICENSE-THIRD-PARTY": wasmNotices,
  };
  const folder = mkdtempSync(join(tmpdir(), "huff-"));
  try {
    for (const [name, text] of Object.entries(files)) {
      writeFileSync(join(folder, name), text);
    }
    execFileSync("node_modules/.bin/tsc", ["-p", "package", "--outDir", join(folder, "types")], {
      stdio: "inherit",
    });
    execFileSync("npm", ["pack", "--silent", "--pack-destination", destination], { cwd: folder });
  } finally {
    rmSync(folder, { recursive: true });
  }
}

async function buildPage(destination: string): Promise<void> {
  const worker = await bundle("page/worker/main.ts", { minify: true });
  // A page that is opened from disk may not load a worker from a file, so it holds one as text.
  const define = { WORKER_SOURCE: JSON.stringify(worker) };
  const script = await bundle("page/main.ts", { minify: true, define });
  const style = await bundle("page/style.css", { minify: true });
  const hash = (text: string): string =>
    `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
  const notices = [
    read("../LICENSE"),
    wasmNotices,
    `@remix-run/tar-parser\n\n${read("node_modules/@remix-run/tar-parser/LICENSE")}`,
  ].join("\n\n");

  const parts: Record<string, string | undefined> = {
    policy: [
      "default-src 'none'",
      `script-src ${hash(script)} 'wasm-unsafe-eval'`,
      `style-src ${hash(style)}`,
      "worker-src blob:",
      "base-uri 'none'",
      "form-action 'none'",
    ].join("; "),
    script: `<script>${script}</script>`,
    style: `<style>${style}</style>`,
    notices: notices.replaceAll("&", "&amp;").replaceAll("<", "&lt;"),
    version,
  };
  const page = read("page/index.html").replace(/<!-- \{(\w+)\} -->|\{(\w+)\}/g, (_, ...names) => {
    const name = String(names[0] ?? names[1]);
    const part = parts[name];
    if (part === undefined) {
      throw new Error(`index.html asks for the unknown part ${name}`);
    }
    return part;
  });
  writeFileSync(join(destination, "huff.html"), page);
}

rmSync(output, { recursive: true, force: true });
mkdirSync(output, { recursive: true });
await buildPackage(output);
await buildPage(output);
