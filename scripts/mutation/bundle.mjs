// Stryker's instrumented sources and the tests as one function, so that fresh modules cost a call and no compilation.
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, resolve } from "node:path";
import { compileFunction } from "node:vm";
import { build } from "esbuild";

const SWITCH = /stryMutAct_9fa48\("(\d+)"\)/g;
const COUNTER = /stryCov_9fa48\(("[\d", \n]+)\)/g;

/** Counts in `hits` how often each mutant's place is reached. */
export const counting = (source) =>
  source
    .replace(SWITCH, "false")
    .replace(COUNTER, (_, ids) => `(${ids.replace(/"(\d+)"/g, "__probe.hits[$1]++")})`);

/** Keeps the switches of one folder's mutants. All other code runs as it was written, and as fast. */
export const switching = (folder) => (source, path) =>
  source
    .replace(SWITCH, dirname(path) === folder ? "(__active === $1 && __probe.hit())" : "false")
    .replace(COUNTER, "0");

const optionsFor = (contents) => ({
  stdin: { contents, resolveDir: process.cwd() },
  // Stryker enters its sandbox after esbuild was loaded.
  absWorkingDir: process.cwd(),
  bundle: true,
  write: false,
  packages: "external",
  platform: "node",
  logLevel: "silent",
});

/** The test files that need nothing but `stages/`: no shell, no files, no processes. */
export async function pureTestFiles() {
  const files = ["properties", "test"]
    .flatMap((folder) => readdirSync(folder, { recursive: true }).map((path) => `${folder}/${path}`))
    .map((path) => path.replaceAll("\\", "/"))
    .filter((path) => path.endsWith(".test.ts"))
    .sort();
  const { metafile } = await build({
    ...optionsFor(files.map((file) => `import "./${file}";`).join("")),
    external: ["./src/*", "./dist/*"],
    format: "esm",
    metafile: true,
  });
  return files.filter((file) => {
    const reached = new Set([file]);
    for (const path of reached) metafile.inputs[path]?.imports.forEach((next) => reached.add(next.path));
    const paths = [...reached];
    return (
      paths.some((path) => path.startsWith("stages/")) &&
      !paths.some((path) => /^(node:|nefem-hex|(\.+\/)*(src|dist)\/)/.test(path))
    );
  });
}

/** Gives a function that makes fresh modules with one mutant active, and returns a loader for each test file. */
export async function bundle(files, rewrite) {
  const setup = (plugin) =>
    plugin.onLoad({ filter: /[\\/]stages[\\/].*\.ts$/ }, ({ path }) => ({
      contents: rewrite(readFileSync(path, "utf8"), path),
      loader: "ts",
    }));
  const loaders = files.map((file) => `"${file}": () => require("./${file}")`);
  const { outputFiles, metafile } = await build({
    ...optionsFor(`module.exports = { ${loaders} };`),
    format: "cjs",
    minifySyntax: true,
    metafile: true,
    plugins: [{ name: "mutants", setup }],
  });
  // A package that was interrupted while it loaded would stay broken, and fail every later test.
  for (const { path } of Object.values(metafile.outputs)[0].imports)
    if (path !== "vitest") requirePackage(path);
  const run = compileFunction(`"use strict";${outputFiles[0].text}`, [
    "module",
    "require",
    "__active",
    "__probe",
  ]);
  return (vitest, active, probe) => {
    const module = {};
    run(module, (name) => (name === "vitest" ? vitest : requirePackage(name)), active, probe);
    return module.exports;
  };
}

const packages = new Map();

export function requirePackage(name) {
  if (!packages.has(name)) packages.set(name, createRequire(resolve("package.json"))(name));
  return packages.get(name);
}
