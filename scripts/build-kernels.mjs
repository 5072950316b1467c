// Compiles every stage's AssemblyScript into one module and embeds it in a source file, so that users need no compiler.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const target = "stages/numerics/engine/binary.generated.ts";
const sources = readdirSync("stages", { recursive: true })
  .map((path) => `stages/${path.replaceAll("\\", "/")}`)
  .filter((path) => /\/kernels\/.*\.ts$/.test(path))
  .sort();
const options = [
  ...["--optimizeLevel", "3", "--shrinkLevel", "0", "--noAssert", "--runtime", "stub", "--enable", "simd"],
  ...[
    "--importMemory",
    "--noExportMemory",
    "--initialMemory",
    "1",
    "--maximumMemory",
    "65536",
    "--use",
    "abort=",
  ],
  // Vectors never cross into JavaScript, and addresses stay 32 bits wide.
  ...["--disableWarning", "112", "--disableWarning", "201"],

  // Keeps function names, for profiles.
  "--debug",
];

const hash = createHash("sha256").update(options.join());
const scripts = ["scripts/build-kernels.mjs", "scripts/kernel-interface.mjs"];
for (const path of [...scripts, ...sources]) hash.update(readFileSync(path));
const stamp = `// Built by scripts/build-kernels.mjs from sources ${hash.digest("hex")}\n`;

if (!existsSync(target) || !readFileSync(target, "utf8").startsWith(stamp)) {
  const { default: asc } = await import("assemblyscript/asc");
  const { kernelInterface } = await import("./kernel-interface.mjs");
  let binary;
  const entries = sources.filter((path) => path.endsWith("/kernels/index.ts"));
  const { error } = await asc.main([...entries, ...options, "--outFile", "kernels.wasm"], {
    stderr: process.stderr,
    // TypeScript tools reject decorators on functions, so the sources write this one as a comment.
    readFile: (path) =>
      existsSync(path) ? readFileSync(path, "utf8").replaceAll("/* @inline */", "@inline") : null,
    writeFile: (_name, contents) => void (binary = contents),
  });
  if (error) process.exit(1);
  const draft = `${target}.${process.pid}`;
  writeFileSync(
    draft,
    `${stamp}import type { Address } from "./address.js";\n${kernelInterface(sources, entries)}` +
      `export const KERNELS: string = "${Buffer.from(binary).toString("base64")}";\n`,
  );
  renameSync(draft, target);
}
