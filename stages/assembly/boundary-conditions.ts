import {
  add,
  constantField,
  multiply,
  normal,
  toField,
  usesNormal,
  type Coefficient,
  type Field,
} from "../fields/index.js";
import type { Solid } from "../geometry/index.js";
import { invalidInput, orThrow, raise, triple } from "../numerics/index.js";
import { innerProduct, timesDiffusion, type State } from "../physics/index.js";
import type { BoundaryEntry, BoundaryValueProblem } from "./equation.js";
import { selectBoundary, type Selection } from "./selection.js";
import type { WeakForm } from "./weak-form.js";

/** u = value, or K∇u·n + coefficient·u = value. Only the first has inner walls. */
export interface Condition extends Selection {
  readonly kind: "dirichlet" | "natural";
  readonly value: Field;
  readonly coefficient: Field;
  /** The key paths of the two fields. */
  readonly places: readonly [string, string];
}

function readData(
  entry: BoundaryEntry,
  place: string,
  form: WeakForm,
  { parameters }: BoundaryValueProblem,
): Omit<Condition, keyof Selection> {
  const { dirichlet, neumann, robin } = entry;
  const [given, ...others] = [dirichlet, neumann, robin?.value].filter((data) => data !== undefined);
  if (given === undefined || others.length > 0)
    raise(invalidInput(place, entry, 'an entry needs exactly one of "dirichlet", "neumann" and "robin"'));
  const key = `${place}.${robin ? "robin.value" : dirichlet === undefined ? "neumann" : "dirichlet"}`;
  const places = [key, `${place}.robin.coefficient`] as const;
  const read = (data: Coefficient, at: string): Field =>
    orThrow(toField(data, { place: at, parameters, normals: true }));
  const coefficient = robin ? read(robin.coefficient, places[1]) : constantField(0);
  const derive = ({ value, gradient }: State): Field =>
    dirichlet === undefined
      ? add(
          innerProduct(timesDiffusion(form.diffusion, gradient), triple(normal)),
          multiply(coefficient, value),
        )
      : value;
  const value =
    given === "exact"
      ? derive(
          form.exact ??
            raise(
              invalidInput(key, given, 'the word "exact" needs a known solution: add "exact" to the problem'),
            ),
        )
      : read(given, key);
  return { kind: dirichlet === undefined ? "natural" : "dirichlet", value, coefficient, places };
}

/** An inner wall has the solid on both sides, and so no outward normal. */
function refuseOnWall({ kind, value, walls, places: [place] }: Condition): void {
  if (walls.length === 0 || (kind === "dirichlet" && !usesNormal(value))) return;
  const [{ name }] = walls;
  const fault =
    kind === "dirichlet"
      ? "which has no outward normal. Remove nx, ny and nz from its data"
      : 'which takes only "dirichlet". Give the outer faces a group of their own, or select them with "where"';
  raise(invalidInput(place, name, `the group "${name}" holds a wall inside the solid, ${fault}`));
}

/** The problem's entries in order, each with the faces and walls that are its own. */
export function readConditions(solid: Solid, form: WeakForm, problem: BoundaryValueProblem): Condition[] {
  const { boundary = form.exact ? [{ on: "all", dirichlet: "exact" }] : [] } = problem;
  return selectBoundary(solid, boundary, problem.parameters).map((selection, n) => {
    const condition = { ...readData(boundary[n], `boundary[${n}]`, form, problem), ...selection };
    refuseOnWall(condition);
    return problem.boundary ? condition : { ...condition, places: ["exact", "exact"] };
  });
}
