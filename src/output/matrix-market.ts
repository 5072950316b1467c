import {
  lenderOf,
  streamedSystem,
  type LinearSystem,
  type StreamedSystem,
} from "../../stages/assembly/index.js";
import type { EngineOption } from "../../stages/numerics/index.js";

// Row and column n belong to unknown n − 1. A prescribed unknown has the row uₙ = gₙ, and no other entry in its column.

const LINES_PER_CHUNK = 2 ** 13;

function* inChunks(count: number, lineAt: (index: number) => string): Generator<string> {
  for (let from = 0; from < count; from += LINES_PER_CHUNK) {
    let text = "";
    for (let n = from; n < Math.min(count, from + LINES_PER_CHUNK); n++) text += lineAt(n);
    yield text;
  }
}

function* matrixText({ problem }: LinearSystem, { unknowns, batches }: StreamedSystem): Generator<string> {
  const { dofs } = problem.basis;
  const { fixed } = problem.prescribed;
  let count = dofs - unknowns.length;
  for (const { values } of batches()) count += values.length;
  yield `%%MatrixMarket matrix coordinate real general\n${dofs} ${dofs} ${count}\n`;
  yield* inChunks(fixed.length, (unknown) => (fixed[unknown] ? `${unknown + 1} ${unknown + 1} 1\n` : ""));
  for (const { from, rowStart, columns, values } of batches()) {
    let row = 0;
    yield* inChunks(values.length, (at) => {
      while (rowStart[row + 1] <= at) row++;
      return `${unknowns[from + row] + 1} ${unknowns[columns[at]] + 1} ${values[at]}\n`;
    });
  }
}

function* rhsText({ problem }: LinearSystem, { unknowns, batches }: StreamedSystem): Generator<string> {
  const whole = new Float64Array(problem.basis.dofs);
  whole.set(problem.prescribed.values);
  for (const { from, rhs } of batches()) rhs.forEach((value, row) => (whole[unknowns[from + row]] = value));
  yield `%%MatrixMarket matrix array real general\n${whole.length} 1\n`;
  yield* inChunks(whole.length, (unknown) => `${whole[unknown]}\n`);
}

/** A and b as Matrix Market texts, made as they are read. Every number reads back as the same double. */
export function matrixMarket(
  system: LinearSystem,
  options?: EngineOption,
): Record<"matrix" | "rhs", Iterable<string>> {
  const streamed = streamedSystem(system, lenderOf(system, options));
  return { matrix: matrixText(system, streamed), rhs: rhsText(system, streamed) };
}
