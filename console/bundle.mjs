// Bundles the console. Usage: node bundle.mjs FOLDER, where FOLDER has node_modules and gets the result.
import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";

const folder = resolve(process.argv[2] ?? ".");
const modules = join(folder, "node_modules");
/** @type {typeof import("esbuild")} */
const esbuild = createRequire(join(folder, "package.json"))("esbuild");

const { metafile } = await esbuild.build({
  entryPoints: { console: fileURLToPath(new URL("main.ts", import.meta.url)) },
  outdir: folder,
  nodePaths: [modules],
  bundle: true,
  minify: true,
  format: "esm",
  target: "es2022",
  loader: { ".rq": "text", ".tql": "text", ".xalib": "text" },
  banner: { js: "// The licences of the libraries in this file are at licences.txt." },
  metafile: true,
  logLevel: "warning",
});

const libraries = new Set(Object.keys(metafile.inputs).flatMap((input) => /node_modules\/((@[^/]+\/)?[^/]+)/.exec(input)?.[1] ?? []));
const licences = [...libraries].sort().map((name) => `${name}\n\n${readFileSync(join(modules, name, "LICENSE"), "utf8")}`);
writeFileSync(join(folder, "licences.txt"), `The libraries in Weir's console\n\n${licences.join("\n\n")}`);
