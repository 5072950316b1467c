// Bundles the reports' 3D view with three, and embeds it in a source file, so that a page needs no network.
import { existsSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { licenceNotices } from "./licence-notices.mjs";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const target = "src/report/viewer.generated.ts";

const { outputFiles, metafile } = await build({
  entryPoints: ["src/report/viewer/main.ts"],
  absWorkingDir: process.cwd(),
  // The viewer needs only the numbering of a cube's parts.
  plugins: [
    {
      name: "cube-only",
      setup: ({ onResolve }) =>
        onResolve({ filter: /stages\/geometry\/index\.js$/ }, () => ({
          path: fileURLToPath(new URL("../stages/geometry/cube.ts", import.meta.url)),
        })),
    },
  ],
  bundle: true,
  minify: true,
  format: "iife",
  target: "es2022",
  legalComments: "none",
  metafile: true,
  write: false,
});

export const viewerMetafile = metafile;

const script = `/*\n${licenceNotices([metafile], "This script includes")}*/\n${outputFiles[0].text}`;
const source = `// Built by scripts/build-viewer.mjs\nexport const VIEWER: string = ${JSON.stringify(script)};\n`;
if (!existsSync(target) || readFileSync(target, "utf8") !== source) {
  writeFileSync(`${target}.${process.pid}`, source);
  renameSync(`${target}.${process.pid}`, target);
}
