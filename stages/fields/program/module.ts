import type { Operation } from "../graph/operations.js";
import type { Listing } from "../graph/steps.js";
import {
  CODE,
  HEADER,
  KIND,
  section,
  SECTION,
  sized,
  text,
  TYPE,
  unsigned,
  vectorConstant,
  type Bytes,
} from "./encoding.js";
import { loopFunction, type Linkage } from "./loop.js";
import { lower } from "./lowering.js";

const MOST_PAGES = 65536;
const MUTABLE = 1;

const signature = (parameters: readonly number[], results: readonly number[]): Bytes =>
  [TYPE.function, sized(parameters), sized(results)].flat();

/** Type 0 is that of `run`, and type n that of a scalar function of n arguments. */
const types = (): Bytes[] => [
  signature([TYPE.i32, TYPE.i32, TYPE.i32, TYPE.i32], []),
  signature([TYPE.f64], [TYPE.f64]),
  signature([TYPE.f64, TYPE.f64], [TYPE.f64]),
];

const memoryImport = (shared: boolean): Bytes =>
  [text("env"), text("memory"), KIND.memory, shared ? 3 : 1, 1, unsigned(MOST_PAGES)].flat();

/**
 * A module that exports `run`, with inlined elementary functions, and holds a fallback without them.
 * Constants are mutable globals: V8 loads those in one instruction, and builds a `v128.const` in four.
 */
export function programModule(listing: Listing, sharedMemory: boolean): Uint8Array<ArrayBuffer> {
  const inlined = lower(listing, true);
  const codes = inlined.unusual ? [inlined, lower(listing, false)] : [inlined];
  const arities = new Map<Operation, number>();
  const globals = new Map<bigint, number>();
  for (const lanes of codes.flatMap(({ instructions }) => instructions)) {
    if (lanes.kind === "scalar") arities.set(lanes.operation, lanes.operands.length);
    if (lanes.kind === "bits" && !globals.has(lanes.bits)) globals.set(lanes.bits, globals.size);
  }
  const imported = [...arities.keys()];
  const linkage: Linkage = {
    global: (bits) => globals.get(bits) ?? -1,
    imported: (operation) => imported.indexOf(operation),
  };
  const imports = [...arities].map(([name, arity]) =>
    [text("scalar"), text(name), KIND.function, arity].flat(),
  );
  const constants = [...globals.keys()].map((bits) =>
    [TYPE.v128, MUTABLE, vectorConstant(bits), CODE.end].flat(),
  );
  return Uint8Array.from(
    [
      HEADER,
      section(SECTION.type, types()),
      section(SECTION.import, [memoryImport(sharedMemory), ...imports]),
      section(
        SECTION.function,
        codes.map(() => [0]),
      ),
      section(SECTION.global, constants),
      section(SECTION.export, [[text("run"), KIND.function, imports.length].flat()]),
      section(
        SECTION.code,
        codes.map((code) => sized(loopFunction(code, linkage, imports.length + 1))),
      ),
    ].flat(),
  );
}
