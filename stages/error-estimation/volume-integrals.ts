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
import {
  gaussLegendre,
  invalidInput,
  raise,
  readRecords,
  recordWidth,
  totals,
  type Address,
  type Machine,
  type Point,
} from "../numerics/index.js";

/** A solution in a machine's memory, with the finer Gauss rules that measure it. */
export interface LoadedSolution extends LoadedMesh {
  readonly machine: Machine;
  readonly field: Address;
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

function blameExact({ exact }: WeakForm, position: Point): never {
  for (const field of exact ? [exact.value, ...exact.gradient] : []) finiteAt(field, "exact", position);
  return raise(
    invalidInput(
      "equation.diffusion",
      position,
      "K, or the error's square, is not finite at some points of the solid",
    ),
  );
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
  const shared = { ...geometry, field, diffusion: diffusion.length };
  const width = recordWidth("Sums");

  const { points, weights } = gaussLegendre(exact ? 3 : 2);
  const rule = machine.upload(new Float64Array([...points, ...weights]));
  const { address, count } = loadStretches(machine, gridAt, cutLayers(mesh));
  const onTask = (share: number): void => machine.report("errors", share);
  const { tasks, operands, scratch } = cellJob(loadCells(machine, loaded, [enhanced]));
  const reports = [
    machine.collect(
      "measureTrilinear",
      count,
      width,
      { stretches: address, ...shared, n: points.length, rule },
      {
        program,
        onTask,
        scratch: 2 ** 17,
      },
    ),
    machine.collect("measureCells", tasks, width, { ...operands, ...shared }, { program, scratch }),
  ];
  const fault = reports.flatMap((report) => readRecords("Sums", report)).find(({ faulty }) => faulty);
  if (fault) blameExact(form, [fault.x, fault.y, fault.z]);
  const [inside, layer] = reports.map((report) => totals(report, width));
  const sums = machine.parts.sum(inside.map((value, n) => value + layer[n]));
  return readRecords("Sums", Float64Array.from(sums))[0];
}
