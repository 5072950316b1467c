import { CENTRE, freeRows, gatherMatrix } from "../../assembly/index.js";
import { factorize, type Address, type Machine } from "../../numerics/index.js";
import type { Level } from "./level.js";

/** Factorises a level, and returns the function that solves with it from `b` into `x`, which it returns. */
export function directSolver(
  machine: Machine,
  { operator, unknowns, fixed }: Level,
  floating: boolean,
): (b: Address, x: Address) => Address {
  const { slots } = operator.layout;
  const { rowOf, unknownOf } = freeRows(unknowns, fixed);
  const matrix = gatherMatrix(machine, operator, rowOf, unknownOf.length);
  // Doubling one diagonal entry ties the free constant down, and changes no solution of a balanced system.
  if (floating) matrix.values[matrix.columns.indexOf(0)] *= 2;
  const { solve } = factorize(matrix, { symmetric: operator.first === CENTRE });
  return (b, x) => {
    const [from, to] = [machine.f32(b, slots), machine.f32(x, slots)];
    const rhs = new Float64Array(matrix.size);
    for (let slot = 0; slot < slots; slot++)
      if (rowOf[slot] >= 0) rhs[rowOf[slot]] += from[slot] / operator.scale;
    const solution = solve(rhs);
    for (let slot = 0; slot < slots; slot++) to[slot] = rowOf[slot] >= 0 ? solution[rowOf[slot]] : 0;
    return x;
  };
}
