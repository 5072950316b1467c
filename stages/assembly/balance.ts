import ops from "ndarray-ops";
import {
  entries,
  invalidInput,
  operand,
  partsOf,
  raise,
  showNumber,
  view,
  type Engine,
  type ReadonlyArrayView,
} from "../numerics/index.js";
import type { LinearSystem } from "./system.js";

/** A greater imbalance, as a share of ∫|f| + ∫|g|, is a fault of the problem and not of its discretisation. */
const MOST_IMBALANCE = 0.01;

function refuseFloatingConvection(): never {
  return raise(
    invalidInput(
      "boundary",
      undefined,
      "nothing fixes the constant, and with convection the data's balance is weighted by the adjoint's null vector, " +
        "which is not known: add a Dirichlet or Robin face, or a reaction",
    ),
  );
}

/** Raises if pure Neumann data do not balance, and warns if they miss by more than quadrature explains. */
export function judgeBalance(imbalance: number, absolute: number, cells: number): string[] {
  const share = Math.abs(imbalance) / absolute;
  const size = `∫f + ∫g = ${showNumber(imbalance)}, or ${showNumber(100 * share)} % of ∫|f| + ∫|g|`;
  if (share > MOST_IMBALANCE)
    raise({
      _tag: "Unbalanced",
      place: "boundary",
      imbalance,
      share,
      message: `nothing fixes the constant, so source and boundary flux must balance, but ${size}: correct the data, or add a Dirichlet or Robin face`,
    });
  // Two Gauss points miss by O(h⁴).
  const quadratureError = 1e-10 + cells ** (-4 / 3) / 10;
  return share > quadratureError
    ? [`source and boundary flux do not quite balance (${size}); the source was shifted to fit`]
    : [];
}

/** The load less that of a constant source. */
function withoutSource(load: ReadonlyArrayView, mass: ReadonlyArrayView, source: number): ReadonlyArrayView {
  const shifted = view(entries(mass).slice());
  ops.mulseq(operand(shifted), -source);
  ops.addeq(operand(shifted), operand(load));
  return shifted;
}

/** Where nothing fixes the constant, only a load of sum zero has a solution: this takes off what quadrature left. */
export const balanced =
  (engine?: Engine) =>
  (system: LinearSystem): LinearSystem => {
    const { problem, load, mass, absoluteLoad } = system;
    const { partial, cells } = problem.basis.mesh;
    if (!problem.floating || !mass || (partial && !engine?.parts)) return system;
    if (problem.form.convection) refuseFloatingConvection();
    const [imbalance, volume, cellCount] = partsOf(engine).sum([
      ops.sum(operand(load)),
      ops.sum(operand(mass)),
      cells.interior + cells.enhanced,
    ]);
    const warnings = [...problem.warnings, ...judgeBalance(imbalance, absoluteLoad, cellCount)];
    return {
      ...system,
      problem: { ...problem, warnings },
      load: withoutSource(load, mass, imbalance / volume),
    };
  };
