import type { Operation } from "../graph/operations.js";
import type { Listing } from "../graph/steps.js";
import {
  flatten,
  HEADER,
  KIND,
  section,
  SECTION,
  sized,
  text,
  TYPE,
  unsigned,
  type Bytes,
} from "./encoding.js";
import { loopFunction } from "./loop.js";
import { lower } from "./lowering.js";

const MOST_PAGES = 65536;

const signature = (parameters: readonly number[], results: readonly number[]): Bytes => [
  TYPE.function,
  sized(parameters),
  sized(results),
];

/** Type 0 is that of `run`, and type n that of a scalar function of n arguments. */
const types = (): Bytes[] => [
  signature([TYPE.i32, TYPE.i32, TYPE.i32, TYPE.i32], []),
  signature([TYPE.f64], [TYPE.f64]),
  signature([TYPE.f64, TYPE.f64], [TYPE.f64]),
];

const memoryImport = (shared: boolean): Bytes => [
  text("env"),
  text("memory"),
  KIND.memory,
  shared ? 3 : 1,
  1,
  unsigned(MOST_PAGES),
];

/** A module that exports `run`, with inlined elementary functions, and holds a fallback without them. */
export function programModule(
  listing: Listing,
  sharedMemory: boolean,
  strideBytes?: number,
): Uint8Array<ArrayBuffer> {
  const inlined = lower(listing, true);
  const codes = inlined.unusual ? [inlined, lower(listing, false)] : [inlined];
  const arities = new Map<Operation, number>();
  for (const lanes of codes.flatMap(({ instructions }) => instructions)) {
    if (lanes.kind === "scalar") arities.set(lanes.operation, lanes.operands.length);
  }
  const imported = [...arities.keys()];
  const imports = [...arities].map(([name, arity]) => [text("scalar"), text(name), KIND.function, arity]);
  return flatten([
    HEADER,
    section(SECTION.type, types()),
    section(SECTION.import, [memoryImport(sharedMemory), ...imports]),
    section(
      SECTION.function,
      codes.map(() => [0]),
    ),
    section(SECTION.export, [[text("run"), KIND.function, imports.length]]),
    section(
      SECTION.code,
      codes.map((code) => sized(loopFunction(code, imported, strideBytes))),
    ),
  ]);
}
