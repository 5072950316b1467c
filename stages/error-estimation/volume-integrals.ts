import { diffusionRows, finiteAt, type WeakForm } from "../assembly/index.js";
import { batchFunction, constantField, subtract } from "../fields/index.js";
import {
  cellJob,
  cutLayers,
  loadCells,
  loadStretches,
  type LoadedMesh,
  type Visit,
} from "../hybrid-mesh/index.js";
import { gaussLegendre, invalidInput, raise, totals, triple, type Machine } from "../numerics/index.js";

/** A solution in a machine's memory, with the finer Gauss rules that measure it. */
export interface LoadedSolution extends LoadedMesh {
  readonly machine: Machine;
  readonly field: number;
  readonly enhanced: Visit;
  readonly faces: readonly (readonly Visit[])[];
}

/** With e = u_h − u, and u = 0 where there is no exact solution. */
export interface VolumeIntegrals {
  readonly volume: number;
  /** ∫u_h. */
  readonly integral: number;
  /** ∫e, ∫e², ∫|∇e|² and ∫∇e·K∇e. */
  readonly error: number;
  readonly squared: number;
  readonly gradient: number;
  readonly energy: number;
}

/** The record `Sums` of kernels/integrands.ts: six sums, then a flag and a point where the integrand is not finite. */
const SUM_FIELDS = 10;

function blameExact({ exact }: WeakForm, reports: Readonly<Float64Array>): void {
  for (let at = 0; at < reports.length; at += SUM_FIELDS) {
    if (reports[at + 6] === 0) continue;
    const position = triple((c) => reports[at + 7 + c]);
    for (const field of exact ? [exact.value, ...exact.gradient] : []) finiteAt(field, "exact", position);
    raise(
      invalidInput(
        "equation.diffusion",
        position,
        "K, or the error's square, is not finite at some points of the solid",
      ),
    );
  }
}

/** `shift` is taken off the exact solution. Errors need three Gauss points an axis: two miss a sixth of the L² error. */
export function integrateVolume(loaded: LoadedSolution, form: WeakForm, shift: number = 0): VolumeIntegrals {
  const { machine, mesh, gridAt, geometry, field, enhanced } = loaded;
  const { exact } = form;
  const diffusion = diffusionRows(form.diffusion);
  const zero = constantField(0);
  const rows = [
    exact ? subtract(exact.value, constantField(shift)) : zero,
    ...diffusion,
    ...(exact?.gradient ?? [zero, zero, zero]),
  ];
  const program = machine.load(batchFunction(rows));
  const shared = [...geometry, field, diffusion.length];

  const { points, weights } = gaussLegendre(exact ? 3 : 2);
  const rule = machine.upload(new Float64Array([...points, ...weights]));
  const { address, count } = loadStretches(machine, gridAt, cutLayers(mesh));
  const onTask = (share: number): void => machine.report("errors", share);
  const { tasks, operands, scratch } = cellJob(loadCells(machine, loaded, [enhanced]));
  const reports = [
    machine.collect("measureTrilinear", count, SUM_FIELDS, [address, ...shared, points.length, rule], {
      program,
      onTask,
      scratch: 2 ** 17,
    }),
    machine.collect("measureCells", tasks, SUM_FIELDS, [...operands, ...shared], { program, scratch }),
  ];
  for (const report of reports) blameExact(form, report);
  const [inside, layer] = reports.map((report) => totals(report, SUM_FIELDS));
  const [volume, integral, error, squared, gradient, energy] = machine.parts.sum(
    inside.map((value, n) => value + layer[n]),
  );
  return { volume, integral, error, squared, gradient, energy };
}
