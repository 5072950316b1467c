// What the drivers refuse.
import { atTime, blameCoefficient, dirichletSides, isSound } from "../assembly/index.js";
import {
  add,
  apply,
  constantField,
  not,
  scale,
  select,
  STATE,
  substitute,
  subtract,
  uses,
} from "../fields/index.js";
import { invalidInput, raise, showNumber, type Address } from "../numerics/index.js";
import { boxesOf, integrate, integrating, loadBatches } from "../operator/index.js";
import { NOTHING } from "../physics/index.js";
import type { Discretisation } from "../quadrature/index.js";
import type { Equations } from "./equations.js";

const ROUNDING = 1e-9;

/** Raises for Dirichlet data at which K is negative. The points inside the solid may never come that near to them. */
export function requireSoundOnBoundary(
  { machine, scene, problem }: Equations,
  u: Address,
  time: number,
): void {
  const { basis, conditions, rule } = problem;
  if (!problem.form.diffusion.some((k) => uses(k, STATE))) return;
  const { form } = atTime(problem, time);
  const domain = integrating(
    boxesOf(basis.mesh).onSides(dirichletSides(basis.mesh.solid, conditions)),
    rule,
    basis.degree + 1,
  );
  // K may vanish there, as u does.
  const nudged = [1, -1].map((sign) =>
    add(STATE, scale(sign * ROUNDING, add(apply("abs", STATE), constantField(1)))),
  );
  const [above, below] = nudged.map((value) =>
    isSound({ diffusion: form.diffusion.map((k) => substitute(k, STATE, value)) }),
  );
  const isZero = not(form.diffusion[0]);
  machine.scoped(() =>
    integrate(machine, loadBatches(machine, scene, domain), {
      given: { address: u, components: 1 },
      integrands: [select([above, below, isZero].reduce(add), NOTHING.value, constantField(NaN))],
      blame: (fault) => blameCoefficient(form, fault),
    }),
  );
}

/** Why a field is no temperature, if it lies below absolute zero on a face that radiates. */
export function belowAbsoluteZero(
  { machine, scene, problem: { basis, conditions, rule } }: Equations,
  u: Address,
): string | undefined {
  for (const { absoluteZero, faces } of conditions) {
    if (absoluteZero === undefined) continue;
    const [area, integral] = machine.scoped(() =>
      integrate(
        machine,
        loadBatches(machine, scene, integrating(boxesOf(basis.mesh).onFaces(faces), rule, basis.degree + 1)),
        {
          given: { address: u, components: 1 },
          integrands: [constantField(1), subtract(STATE, constantField(absoluteZero))],
        },
      ),
    );
    if (integral < -1e-6 * area)
      return `u is below absolute zero on a face that radiates, with a mean of ${showNumber(absoluteZero + integral / area)}: more heat is drawn than can be had${absoluteZero === 0 ? ', or u is in °C and needs "celsius: true"' : ""}`;
  }
  return undefined;
}

/** Drivers need the whole mesh in one process. */
export const whole = (discretisation: Discretisation): Discretisation =>
  discretisation.basis.mesh.partial
    ? raise(
        invalidInput(
          "mesh",
          "part",
          "this is one part of a mesh, and only linear, steady problems are solved in parts",
        ),
      )
    : discretisation;
