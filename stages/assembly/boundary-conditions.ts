import {
  add,
  constantField,
  multiply,
  normal,
  toCondition,
  toField,
  type Coefficient,
  type Field,
} from "../fields/index.js";
import { boundsOf, diagonalOf, facesWhere, type Solid } from "../geometry/index.js";
import { didYouMean, invalidInput, orThrow, raise, range, triple } from "../numerics/index.js";
import type { BoundaryEntry, BoundaryValueProblem } from "./equation.js";
import { innerProduct, timesDiffusion, type ExactFields, type WeakForm } from "./weak-form.js";

/** u = value, or K∇u·n + coefficient·u = value. */
export interface Condition {
  readonly kind: "dirichlet" | "natural";
  readonly faces: readonly number[];
  readonly value: Field;
  readonly coefficient: Field;
  /** The key paths of the two fields. */
  readonly places: readonly [string, string];
}

const MOST_LISTED = 40;

function listFaces({ faces }: Solid): string {
  const more = faces.length > MOST_LISTED ? ` and ${faces.length - MOST_LISTED} more` : "";
  return `The faces are ${faces.slice(0, MOST_LISTED).join(", ")}${more}`;
}

function facesNamed(solid: Solid, name: string, place: string): number[] {
  if (name === "all") return range(solid.faces.length);
  if (solid.faces.includes(name)) return [solid.faces.indexOf(name)];
  const hint = didYouMean(name, [...solid.faces, "all"]);
  return raise(invalidInput(place, name, `there is no face "${name}".${hint} ${listFaces(solid)}`));
}

function selectFaces(
  solid: Solid,
  { on, where }: BoundaryEntry,
  place: string,
  { parameters }: BoundaryValueProblem,
): number[] {
  if ((on === undefined) === (where === undefined))
    raise(
      invalidInput(
        place,
        { on, where },
        `an entry needs either "on" or "where", to select faces. ${listFaces(solid)}`,
      ),
    );
  const key = `${place}.${where === undefined ? "on" : "where"}`;
  const faces =
    where === undefined
      ? [on ?? []].flat().flatMap((name) => facesNamed(solid, name, key))
      : facesWhere(
          solid,
          typeof where === "function"
            ? (point) => where(...point)
            : orThrow(toCondition(where, { place: key, parameters, size: diagonalOf(boundsOf(solid)) })),
        );
  if (faces.length === 0) {
    const reason = where === undefined ? "the list is empty" : `"${String(where)}" holds throughout no face`;
    raise(invalidInput(key, on ?? where, `this selects nothing: ${reason}. ${listFaces(solid)}`));
  }
  return faces;
}

function readData(
  entry: BoundaryEntry,
  place: string,
  form: WeakForm,
  { parameters }: BoundaryValueProblem,
): Omit<Condition, "faces"> {
  const { dirichlet, neumann, robin } = entry;
  const [given, ...others] = [dirichlet, neumann, robin?.value].filter((data) => data !== undefined);
  if (given === undefined || others.length > 0)
    raise(invalidInput(place, entry, 'an entry needs exactly one of "dirichlet", "neumann" and "robin"'));
  const key = `${place}.${robin ? "robin.value" : dirichlet === undefined ? "neumann" : "dirichlet"}`;
  const places = [key, `${place}.robin.coefficient`] as const;
  const read = (data: Coefficient, at: string): Field =>
    orThrow(toField(data, { place: at, parameters, normals: true }));
  const coefficient = robin ? read(robin.coefficient, places[1]) : constantField(0);
  const derive = ({ value, gradient }: ExactFields): Field =>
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

/** The problem's entries in order, each with the faces that it is the first to select. */
export function readConditions(solid: Solid, form: WeakForm, problem: BoundaryValueProblem): Condition[] {
  const { boundary = form.exact ? [{ on: "all", dirichlet: "exact" }] : [] } = problem;
  const taken = new Set<number>();
  return boundary.map((entry, n) => {
    const faces = [...new Set(selectFaces(solid, entry, `boundary[${n}]`, problem))].filter(
      (face) => !taken.has(face),
    );
    for (const face of faces) taken.add(face);
    const data = readData(entry, `boundary[${n}]`, form, problem);
    return problem.boundary ? { ...data, faces } : { ...data, faces, places: ["exact", "exact"] };
  });
}
