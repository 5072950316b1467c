import ops from "ndarray-ops";
import {
  entries,
  invalidInput,
  operand,
  raise,
  showNumber,
  view,
  type ReadonlyArrayView,
} from "../numerics/index.js";

/** A greater imbalance, as a share of ∫|f| + ∫|g|, is a fault of the problem and not of its discretisation. */
const MOST_IMBALANCE = 0.01;

export function refuseFloatingConvection(): never {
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
export function withoutSource(
  load: ReadonlyArrayView,
  mass: ReadonlyArrayView,
  source: number,
): ReadonlyArrayView {
  const balanced = view(entries(mass).slice());
  ops.mulseq(operand(balanced), -source);
  ops.addeq(operand(balanced), operand(load));
  return balanced;
}
