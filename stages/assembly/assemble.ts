import ops from "ndarray-ops";
import { loadMesh } from "../hybrid-mesh/index.js";
import {
  attempt,
  compute,
  discard,
  operand,
  showNumber,
  sum,
  partsOf,
  type EngineOption,
  type ReadonlyArrayView,
  type Resident,
  type Result,
} from "../numerics/index.js";
import type { Discretisation } from "../quadrature/index.js";
import { judgeBalance, refuseFloatingConvection, withoutSource } from "./balance.js";
import { readConditions, type Condition } from "./boundary-conditions.js";
import { buildStencil } from "./stencil/build.js";
import { prescribe, type Prescribed } from "./dirichlet.js";
import type { BoundaryValueProblem } from "./equation.js";
import type { StencilMatrix } from "./stencil/matrix.js";
import { surveyCells, type Survey } from "./survey.js";
import { readWeakForm, type WeakForm } from "./weak-form.js";

/** A problem on a mesh, with all but its matrix. */
export interface DiscreteProblem extends Discretisation {
  readonly form: WeakForm;
  readonly conditions: readonly Condition[];
  readonly prescribed: Prescribed;
  /** Whether nothing fixes the constant. The solution is then the one of mean zero. */
  readonly floating: boolean;
  readonly warnings: readonly string[];
}

export interface LinearSystem {
  readonly problem: DiscreteProblem;
  readonly symmetric: boolean;
  /** Whether the matrix is known to be symmetric and positive (semi)definite. */
  readonly definite: boolean;
  /** ∫fv + ∫gv by slot; an unknown's entry is the sum over its slots. */
  readonly load: ReadonlyArrayView;
  /** ∫v likewise, where no unknown is prescribed. */
  readonly mass?: ReadonlyArrayView;
  /** ∫|f| + ∫|g|. */
  readonly absoluteLoad: number;
  readonly survey: Survey;
  /** The matrix stays in the kernels' memory; `sparseSystem` gives a copy. */
  readonly matrix: { readonly operator: StencilMatrix; readonly resident: Resident };
}

/** A system of degree 1, as a multigrid takes it. */
export interface StencilSystem extends Pick<LinearSystem, "problem" | "symmetric" | "definite" | "survey"> {
  readonly operator: StencilMatrix;
}

/** Above it, Galerkin solutions oscillate near layers. */
const RESOLVED_PECLET = 1;

const pecletWarnings = ({ peclet }: Survey, divisions: number): string[] =>
  peclet > RESOLVED_PECLET
    ? [
        `the mesh is too coarse for this convection: the cell Péclet number reaches ${showNumber(peclet)}, so the solution ` +
          `may oscillate. About ${Math.ceil(divisions * peclet)} divisions would resolve it`,
      ]
    : [];

/**
 * Stage 6: the Galerkin system of −div(K∇u) + β·∇u + cu = f and its boundary conditions. On a part of a mesh it
 * is that part's share, and the engine's `parts` agree on what concerns the whole.
 */
export const assemble =
  (options: BoundaryValueProblem & EngineOption = {}) =>
  (discretisation: Discretisation): Result<LinearSystem> =>
    attempt(() => {
      const { basis, positive } = discretisation;
      const { solid, cells, partial } = basis.mesh;
      const parts = partsOf(options.engine);
      const form = readWeakForm(options);
      const conditions = readConditions(solid.coarse, form, options);
      const [own, prescribed] = compute(
        options.engine,
        (machine) => {
          const coordinates = machine.f64(loadMesh(machine, basis.mesh).geometry[0], 3 * basis.mesh.slots);
          return [surveyCells(basis.mesh, coordinates, form), prescribe(basis, coordinates, conditions)];
        },
        "empty",
      );
      const survey = { ...own, peclet: -parts.least([-own.peclet])[0] };

      const built = compute(
        options.engine,
        (machine) => buildStencil(machine, discretisation, form, conditions, prescribed, survey),
        "empty",
      );
      const { operator, resident, mass, audits } = built;

      const total = (key: "anchored" | "negative" | "absoluteLoad"): number =>
        sum(audits.map((audit) => Number(audit[key])));
      const [anchors, negatives, absoluteLoad] = parts.sum([
        total("anchored"),
        total("negative") + Number(!positive),
        total("absoluteLoad"),
      ]);
      const floating = mass !== undefined && anchors === 0;
      const warnings = [
        ...discretisation.warnings,
        ...conditions.flatMap((c) => c.warnings),
        ...pecletWarnings(survey, solid.divisions),
      ];
      let { load } = built;
      if (floating && (!partial || options.engine?.parts)) {
        if (form.convection) refuseFloatingConvection();
        const [imbalance, volume, cellCount] = parts.sum([
          ops.sum(operand(load)),
          ops.sum(operand(mass)),
          cells.interior + cells.enhanced,
        ]);
        warnings.push(...judgeBalance(imbalance, absoluteLoad, cellCount));
        load = withoutSource(load, mass, imbalance / volume);
      }
      const symmetric = form.convection === undefined;
      return {
        problem: { ...discretisation, form, conditions, prescribed, floating, warnings },
        symmetric,
        definite: symmetric && negatives === 0,
        load,
        mass,
        absoluteLoad,
        survey,
        matrix: { operator, resident },
      };
    });

/** Promises that a system will not be used again, which spares keeping its matrix when the next is assembled. */
export const discardMatrix = ({ matrix }: LinearSystem): void => discard(matrix.resident);
