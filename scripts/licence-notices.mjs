import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

function notice(folder) {
  const { name, version, license, author } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const texts = readdirSync(folder)
    .filter((file) => /^(licen[cs]e|notice|copying)/i.test(file))
    .map((file) => readFileSync(join(folder, file), "utf8").trim());
  const terms =
    texts.length > 0
      ? texts.join("\n\n")
      : `By ${author?.name ?? author}. The package holds no licence text.`;
  return `${"=".repeat(80)}\n${name} ${version} (${license})\n\n${terms}\n`;
}

/** The licence of every package that has code in these esbuild bundles. */
export function licenceNotices(metafiles, opening = "The files in this folder include") {
  const folders = metafiles
    .flatMap(({ outputs }) => Object.values(outputs))
    .flatMap(({ inputs }) => Object.keys(inputs))
    .flatMap((path) => path.match(/^.*node_modules\/(?:@[^/]+\/)?[^/]+/) ?? []);
  return [`${opening} code from these packages.\n`, ...[...new Set(folders)].sort().map(notice)].join("\n");
}
