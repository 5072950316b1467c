import type { Field } from "../fields/index.js";
import { boxesOf, integrating, type Fault, type Integral } from "../operator/index.js";
import { diffusionLaw, massLaw } from "../physics/index.js";
import type { Condition } from "./boundary-conditions.js";
import { blameCoefficient, finiteAt } from "./coefficient-checks.js";
import type { PosedProblem } from "./problem.js";
import { isZero } from "./weak-form.js";

/** One integral of the weak form, over the solid or over some faces. */
export interface Term extends Integral {
  /** Absent for the integral over the solid. */
  readonly condition?: Condition;
  /** The coefficient of u·v. */
  readonly reaction?: Field;
  /** Raises the error for a point at which a coefficient is at fault. */
  readonly blame: (fault: Fault) => void;
}

/** Whether a condition adds an integral to the weak form: an insulated face adds none. */
export const isIntegrated = ({ kind, value, coefficient }: Condition): boolean =>
  kind === "natural" && !(isZero(value) && isZero(coefficient));

export const blameCondition =
  ({ value, coefficient, places }: Condition) =>
  ({ position, normal }: Fault): void => {
    finiteAt(coefficient, places[1], position, normal);
    finiteAt(value, places[0], position, normal);
  };

/** The weak form, ∫ K∇u·∇v + (β·∇u + cu − f)v over the solid and ∫ (αu − g)v over each Neumann or Robin face. */
export function termsOf({ basis, rule, form, conditions }: PosedProblem): Term[] {
  const boxes = boxesOf(basis.mesh);
  const points = basis.degree + 1;
  return [
    {
      domain: integrating(boxes.all(), rule, points),
      law: diffusionLaw(form),
      reaction: form.reaction,
      blame: ({ position }) => blameCoefficient(form, position),
    },
    ...conditions.filter(isIntegrated).map((condition) => ({
      domain: integrating(boxes.onFaces(condition.faces), rule, points),
      law: massLaw(condition.coefficient, condition.value),
      condition,
      reaction: condition.coefficient,
      blame: blameCondition(condition),
    })),
  ];
}
