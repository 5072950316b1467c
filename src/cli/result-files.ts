import { basename, extname } from "node:path";
import { orThrow } from "../../stages/numerics/index.js";
import type { VtuOptions } from "../output/index.js";
import type { Answer } from "../pipeline/index.js";
import { printable, type Streams } from "./output/streams.js";

export interface ResultPaths extends VtuOptions {
  readonly out?: string;
  readonly report?: string;
}

/** Writes the files that `solve` was asked for: all of them, or none. */
export async function writeResults(
  { out, report, plainCells }: ResultPaths,
  problemPath: string,
  answer: Answer,
  { err }: Streams,
): Promise<void> {
  if (out === undefined && report === undefined) return;
  const [{ vtuContent, writeWhole }, { reportContent }] = await Promise.all([
    import("../output/index.js"),
    import("../report/index.js"),
  ]);
  orThrow(
    await writeWhole([
      ...(out === undefined ? [] : [{ path: out, content: vtuContent(answer, { plainCells }) }]),
      ...(report === undefined
        ? []
        : [{ path: report, content: reportContent(answer, { title: basename(problemPath) }) }]),
    ]),
  );
  if (out !== undefined && !["", ".vtu"].includes(extname(out).toLowerCase()))
    err.write(printable(`warning: ${out} is in the VTU format, which ParaView knows by the ending .vtu\n`));
}
