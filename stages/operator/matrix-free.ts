import { add, constantOf, negate, type Field } from "../fields/index.js";
import { range, sum, type Address, type Machine } from "../numerics/index.js";
import type { Law } from "../physics/index.js";
import { loadBatches, type Batches, type Scene } from "./batches.js";
import { byColour, IDLE, keep, loadPass, storageFor, type Pass, type Storage } from "./pass.js";
import { jetRows } from "./point.js";
import { isTrilinearBox, type Domain } from "./domains.js";
import { hoisted, pulledBack, tangentOf, times, weakRows, type Tangent } from "./tangent.js";

/** One integral of a weak form. */
export interface Integral {
  readonly domain: Domain;
  readonly law: Law;
}

/** An integral over cells that are treated alike. Its tangent is negated, since residuals are what is wanted. */
export interface Part {
  readonly batches: Batches;
  readonly storage: Storage;
  readonly tangent: Tangent;
  /** Whether the stored rows hold the geometry too. Trilinear cells work theirs out each time. */
  readonly isPulledBack: boolean;
}

/** The matrix of any linear laws on any space, never formed. Fields have their components one after the other. */
export interface MatrixFree {
  readonly components: number;
  readonly parts: readonly Part[];
}

function loadPart(
  machine: Machine,
  scene: Scene,
  domain: Domain,
  physical: Tangent,
  isPulledBack: boolean,
): Part {
  const batches = loadBatches(machine, scene, domain);
  const { varying, tangent } = hoisted(isPulledBack ? pulledBack(physical) : physical);
  const storage = storageFor(machine, batches, varying.length);
  keep(machine, batches, varying, storage);
  return { batches, storage, tangent, isPulledBack };
}

export function matrixFree(machine: Machine, scene: Scene, integrals: readonly Integral[]): MatrixFree {
  const parts = integrals.flatMap(({ domain, law }) => {
    const tangent = tangentOf(law).map((row) => row.map(negate));
    if (tangent.flat().every((entry) => constantOf(entry) === 0)) return [];
    return [false, true].flatMap((curved) => {
      const boxes = domain.boxes.filter((box) => curved === (box.side !== undefined || !isTrilinearBox(box)));
      return boxes.length > 0 ? [loadPart(machine, scene, { ...domain, boxes }, tangent, curved)] : [];
    });
  });
  return { components: integrals[0].law.components, parts };
}

export const passOf = (machine: Machine, part: Part, components: number): Pass =>
  loadPass(machine, part.batches, {
    components,
    storage: part.storage,
    tested: (part.isPulledBack ? times : weakRows)(part.tangent, jetRows(components)),
  });

/** Takes Ax off `out`, where an unknown's entry is the sum over its slots. */
export type Subtracter = (x: Address, out: Address) => void;

export function subtracter(machine: Machine, { components, parts }: MatrixFree): Subtracter {
  const passes = parts.map((part) => passOf(machine, part, components));
  return (given, out) =>
    passes.forEach(({ pass, ...options }, n) =>
      byColour(parts[n].batches, (tasks, starts) =>
        machine.run("visitCells", tasks, { ...IDLE, pass, starts, given, out }, options),
      ),
    );
}

/** For each component, the coefficients of the ten products of two rows of one jet. */
const squaresOf = (tangent: Tangent): Field[] =>
  range(tangent.length).flatMap((a) =>
    range(4 - (a % 4)).map((n) => (n === 0 ? tangent[a][a] : add(tangent[a][a + n], tangent[a + n][a]))),
  );

/**
 * Takes A's diagonal off `out`. `ofSlot` numbers the unknowns that stand in several slots, and is negative elsewhere;
 * those that `fixed` flags may be left out.
 */
export const subtractDiagonal = (
  machine: Machine,
  { components, parts }: MatrixFree,
  { ofSlot: groupOf, fixed }: Readonly<Record<"ofSlot" | "fixed", Address>>,
  out: Address,
): void =>
  machine.scoped(() => {
    for (const part of parts) {
      const { batches, storage, tangent, isPulledBack } = part;
      const kept = squaresOf(isPulledBack ? tangent : pulledBack(tangent));
      const present = sum([...new Set(kept.map((row, r) => (constantOf(row) === 0 ? 0 : 2 ** (r % 10))))]);
      const { pass, ...options } = loadPass(machine, batches, { components, storage, kept });
      const { pass: product, ...probing } = passOf(machine, part, components);
      byColour(batches, (tasks, starts) => {
        machine.run("nodalDiagonal", tasks, { pass, starts, present, out }, options);
        machine.run("probedDiagonal", tasks, { pass: product, starts, groupOf, fixed, out }, probing);
      });
    }
  });

/** Entry (row, column) of a cell's matrix is minus `entries[2 * (column * size + row)]`, and function f has `slots[2 * f]`. */
export type MatrixVisitor = (
  functions: number,
  slots: Readonly<Int32Array>,
  entries: Readonly<Float64Array>,
) => void;

const BYTES_AT_ONCE = 2 ** 24;

/** Hands over each cell's matrix, whose size is its functions times the components. */
export const visitCellMatrices = (
  machine: Machine,
  { components, parts }: MatrixFree,
  visit: MatrixVisitor,
  { slotsOnly = false }: { readonly slotsOnly?: boolean } = {},
): void =>
  parts.forEach((part) =>
    machine.scoped(() => {
      const { starts, mostFunctions, functionsIn } = part.batches;
      const { pass, ...options } = passOf(machine, part, components);
      const batchBytes = 16 * (mostFunctions + (components * mostFunctions) ** 2);
      const [count, atOnce] = [starts[starts.length - 1], Math.ceil(BYTES_AT_ONCE / batchBytes)];
      const out = machine.allocate(atOnce * batchBytes);
      for (let first = 0; first < count; first += atOnce) {
        const tasks = Math.min(atOnce, count - first);
        machine.run("cellMatrices", tasks, { pass, first, out, batchBytes, slotsOnly }, options);
        const [slots, entries] = [
          machine.i32(out, (tasks * batchBytes) / 4),
          machine.f64(out, (tasks * batchBytes) / 8),
        ];
        part.batches.visit(first, first + tasks, (_grid, _cell, lane, batch) => {
          const [functions, at] = [functionsIn(batch), ((batch - first) * batchBytes) / 8];
          visit(functions, slots.subarray(2 * at + lane), entries.subarray(at + 2 * functions + lane));
        });
      }
    }),
  );
