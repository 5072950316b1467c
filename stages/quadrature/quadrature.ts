import type { HybridBasis } from "../basis/index.js";
import { byShape, cellsOnSide, enhancedCells, type HybridMesh, type Visit } from "../hybrid-mesh/index.js";
import { attempt, entries, invalidInput, orThrow, raise, range, type Result } from "../numerics/index.js";
import { blendedRule } from "./blended.js";
import { gaussRule } from "./gauss.js";
import type { QuadratureRule } from "./rule.js";

const NAMED_RULES = { gauss: gaussRule(), blended: blendedRule(4), "blended-1": blendedRule(1) };
export type QuadratureName = keyof typeof NAMED_RULES;

/** Where a mesh is integrated by the general kernels, and by which rules. */
export interface Visits {
  readonly enhanced: Visit;
  /** For each of the solid's faces, the cell sides that make it up. */
  readonly faces: readonly (readonly Visit[])[];
}

/** A basis with the rules that integrate over it. */
export interface Discretisation extends Visits {
  readonly basis: HybridBasis;
  /** Without positive weights, a definite problem may have an indefinite matrix. */
  readonly positive: boolean;
}

/** Its `ruleOf` functions raise where the rule does not apply. */
export function visitsOf(mesh: HybridMesh, rule: QuadratureRule): Visits {
  const onSide = range(6).map((side) => byShape(mesh, (shape) => orThrow(rule.onSide(shape, side))));
  const faces = mesh.solid.faces.map((): Visit[] => []);
  mesh.grids.forEach(({ block }, grid) =>
    mesh.solid.blocks[block].sides.forEach(({ face }, side) => {
      if (face !== undefined)
        faces[face].push({ cells: cellsOnSide(mesh, grid, side), side, ruleOf: onSide[side] });
    }),
  );
  return {
    enhanced: { cells: enhancedCells(mesh), ruleOf: byShape(mesh, (shape) => orThrow(rule.onCell(shape))) },
    faces,
  };
}

/** Stage 5: chooses the points and weights for every enhanced cell and every side on the boundary. */
export const quadrature =
  (rule: QuadratureName | QuadratureRule = "gauss") =>
  (basis: HybridBasis): Result<Discretisation> =>
    attempt(() => {
      if (typeof rule === "string" && !Object.hasOwn(NAMED_RULES, rule))
        raise(
          invalidInput("quadrature", rule, `"${rule}" is not one of ${Object.keys(NAMED_RULES).join(", ")}`),
        );
      const visits = visitsOf(basis.mesh, typeof rule === "string" ? NAMED_RULES[rule] : rule);
      const rules = new Set(visits.enhanced.cells.map(visits.enhanced.ruleOf));
      return {
        ...visits,
        basis,
        positive: [...rules].every(({ weights }) => entries(weights).every((weight) => weight > 0)),
      };
    });
