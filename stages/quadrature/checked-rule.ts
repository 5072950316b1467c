import * as E from "fp-ts/lib/Either.js";
import type { CellRule } from "../hybrid-mesh/index.js";
import { entries, invalidInput, showNumber, sum, type Result } from "../numerics/index.js";
import type { QuadratureRule } from "./rule.js";

/** Wide enough for weights fitted by least squares, and narrow enough to catch a rule for [−1, 1]. */
const WEIGHT_SUM_SLACK = 0.5;

function faultOf({ points, weights }: CellRule, side?: number): string | undefined {
  if (points.shape.join() !== `${weights.size},3`)
    return `has ${weights.size} weights and points of shape [${points.shape.join(", ")}]: give three coordinates for each weight`;
  const outside = entries(points).find((t) => !(t >= 0 && t <= 1));
  if (outside !== undefined) return `has a point with the coordinate ${outside}: keep its points in [0, 1]³`;
  if (side !== undefined && entries(points.pick(null, side >> 1)).some((t) => t !== (side & 1)))
    return `has a point off that side: its coordinate ${side >> 1} must be ${side & 1}`;
  const total = sum([...entries(weights)]);
  return Math.abs(total - 1) < WEIGHT_SUM_SLACK
    ? undefined
    : `has weights that sum to ${showNumber(total)}: scale them to sum to 1`;
}

function checked<Rule extends CellRule>(rule: Rule, side?: number): Result<Rule> {
  const fault = faultOf(rule, side);
  const subject = side === undefined ? "a cell" : `side ${side}`;
  return fault ? E.left(invalidInput("quadrature", rule, `the rule for ${subject} ${fault}`)) : E.right(rule);
}

/** A user's rule, which now fails where it would mislead the kernels. */
export const checkedRule = (given: QuadratureRule): QuadratureRule => ({
  onCell: (shape) => E.flatMap(given.onCell(shape), (rule) => checked(rule)),
  onSide: (shape, side) => E.flatMap(given.onSide(shape, side), (rule) => checked(rule, side)),
});
