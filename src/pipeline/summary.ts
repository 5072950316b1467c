import type { Assessment, ErrorNorms, FaceReport } from "../../stages/error-estimation/index.js";
import { extentOf, type Extent } from "../../stages/geometry/index.js";
import type { AdaptiveSummary } from "./adapt.js";
import type { TimeSummary } from "./history.js";

export type Phase = "mesh" | "assemble" | "solve" | "errors";

/** What `nefem solve --json` prints. */
export interface Summary extends Extent, AdaptiveSummary, TimeSummary {
  readonly format: 1;
  readonly divisions: number;
  readonly degree: number;
  readonly cells: { readonly interior: number; readonly enhanced: number };
  /** Dirichlet ones included. */
  readonly dofs: number;
  readonly volume: number;
  readonly area: number;
  readonly faces: readonly FaceReport[];
  /** If inner walls have Dirichlet data. */
  readonly walls?: Assessment["walls"];
  /** If the solid has regions. */
  readonly regions?: Assessment["regions"];
  readonly interfaces?: Assessment["interfaces"];
  readonly solution: Assessment["values"];
  readonly probes: readonly number[];
  readonly errors?: ErrorNorms;
  readonly estimate?: { readonly energy: number; readonly relative: number };
  /** If an accuracy was asked for. */
  readonly accuracy?: { readonly target: number; readonly reached: boolean };
  readonly solver: { readonly iterations: number; readonly residual: number; readonly newton?: number };
  readonly seconds: Readonly<Record<Phase | "total", number>>;
}

export function summarise(
  { solution, volume, area, faces, walls, regions, interfaces, values, probes, errors, estimate }: Assessment,
  seconds: Summary["seconds"],
): Summary {
  const { mesh, dofs, degree } = solution.problem.basis;
  const { iterations, residual, newton } = solution.solver;
  return {
    format: 1,
    divisions: mesh.solid.divisions,
    degree,
    cells: mesh.cells,
    dofs,
    volume,
    area,
    ...extentOf(mesh.solid.coarse),
    faces,
    ...(walls && { walls }),
    ...(regions && { regions, interfaces }),
    solution: values,
    probes,
    ...(errors && { errors }),
    ...(estimate && { estimate: { energy: estimate.energy, relative: estimate.relative } }),
    solver: { iterations, residual, ...(newton !== undefined && { newton }) },
    seconds,
  };
}
