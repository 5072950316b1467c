import { loadMesh } from "../hybrid-mesh/index.js";
import { showNumber, type Machine } from "../numerics/index.js";
import type { Discretisation } from "../quadrature/index.js";
import { readConditions, type Condition } from "./boundary-conditions.js";
import { prescribe, type Prescribed } from "./dirichlet.js";
import type { BoundaryValueProblem } from "./equation.js";
import { surveyCells, type Survey } from "./survey.js";
import { dataOf, unseenData } from "./unseen-data.js";
import { readWeakForm, type WeakForm } from "./weak-form.js";

/** An equation and its conditions on a mesh. */
export interface PosedProblem extends Discretisation {
  readonly form: WeakForm;
  readonly conditions: readonly Condition[];
  /** Those of the discretisation alone. */
  readonly ruleWarnings: readonly string[];
}

/** A problem on a mesh, with all but its matrix. */
export interface DiscreteProblem extends PosedProblem {
  readonly prescribed: Prescribed;
  /** Whether nothing fixes the constant. The solution is then the one of mean zero. */
  readonly floating: boolean;
  /** Whether some of the data fall between the mesh's points, so that no estimate of the error holds. */
  readonly unseen: boolean;
}

export interface SampledProblem {
  readonly problem: Omit<DiscreteProblem, "floating">;
  readonly survey: Survey;
}

export const pose =
  (given: BoundaryValueProblem) =>
  (discretisation: Discretisation & Partial<PosedProblem>): PosedProblem => {
    const form = readWeakForm(given);
    const conditions = readConditions(discretisation.basis.mesh.solid.coarse, form, given);
    return { ruleWarnings: discretisation.warnings, ...discretisation, form, conditions };
  };

/** Above it, Galerkin solutions oscillate near layers. */
const RESOLVED_PECLET = 1;

const pecletWarnings = ({ peclet }: Survey, divisions: number): string[] =>
  peclet > RESOLVED_PECLET
    ? [
        `the mesh is too coarse for this convection: the cell Péclet number reaches ${showNumber(peclet)}, so the solution ` +
          `may oscillate. About ${Math.ceil(divisions * peclet)} divisions would resolve it`,
      ]
    : [];

/** Interpolates the Dirichlet data, and looks at how well the mesh resolves all the data. */
export function sampleData(machine: Machine, posed: PosedProblem): SampledProblem {
  const { basis, form, conditions, ruleWarnings } = posed;
  const { mesh, degree } = basis;
  const loaded = loadMesh(machine, mesh);
  const own = surveyCells(mesh, machine.f64(loaded.geometry.coordinates, 3 * mesh.slots), form);
  const prescribed = prescribe(machine, loaded, basis, conditions);
  const survey = { ...own, peclet: -machine.parts.least([-own.peclet])[0] / degree };
  const unseen = unseenData(mesh, degree, dataOf(form, conditions));
  const warnings = [
    ...ruleWarnings,
    ...conditions.flatMap((condition) => condition.warnings),
    ...pecletWarnings(survey, mesh.solid.divisions),
    ...unseen.map(({ message }) => message),
  ];
  return {
    problem: { ...posed, prescribed, unseen: unseen.length > 0, warnings },
    survey,
  };
}
