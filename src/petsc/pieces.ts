import { createReadStream } from "node:fs";
import { basename } from "node:path";
import { invalidInput, machineFailure, raise, range } from "../../stages/numerics/index.js";
import { pvtuContent, type OutputFile, type VtuArrays } from "../output/index.js";
import { piecePath } from "./job.js";

/** For u.pvtu or u.vtu: u.pvtu, then u_0.vtu, u_1.vtu and so on. */
export function outputPaths(out: string, ranks: number): [index: string, ...pieces: string[]] {
  const stem = out.replace(/\.p?vtu$/i, "");
  if (stem === out)
    raise(
      invalidInput(
        "--out",
        out,
        `The ranks write an index with a piece for each. Name it as in ${out}.pvtu.`,
      ),
    );
  return [/\.pvtu$/i.test(out) ? out : `${stem}.pvtu`, ...range(ranks).map((rank) => `${stem}_${rank}.vtu`)];
}

async function* chunksOf(path: string, interruption: AbortSignal): AsyncGenerator<Uint8Array> {
  for await (const chunk of createReadStream(path, { highWaterMark: 2 ** 20 })) {
    if (interruption.aborted) raise(machineFailure("The run was interrupted."));
    yield chunk as Uint8Array;
  }
}

/** The pieces that the ranks left in their folder, and the index. */
export const outputFiles = (
  [index, ...pieces]: readonly string[],
  arrays: VtuArrays,
  folder: string,
  interruption: AbortSignal,
): OutputFile[] => [
  ...pieces.map((path, rank) => ({ path, content: chunksOf(piecePath(folder, rank), interruption) })),
  {
    path: index,
    content: pvtuContent(
      arrays,
      pieces.map((path) => basename(path)),
    ),
  },
];
