import {
  enteredIn,
  formOf,
  isNonlinear,
  nonlinearity,
  pose,
  sampleData,
  sourceWarnings,
  termsOf,
  type BoundaryValueProblem,
  type PosedProblem,
} from "../../assembly/index.js";
import { constantField, multiply, STATE, subtract, TIME, uses } from "../../fields/index.js";
import { boundsOf, diagonalOf } from "../../geometry/index.js";
import {
  attempt,
  compute,
  invalidInput,
  Machine,
  NO_ADDRESS,
  raise,
  type EngineOption,
  type Result,
} from "../../numerics/index.js";
import { integrate, loadBatches } from "../../operator/index.js";
import { NOTHING } from "../../physics/index.js";
import type { Discretisation } from "../../quadrature/index.js";
import { completeRule, type Solution } from "../../solve/index.js";
import { equationsOf, type Equations } from "../equations.js";
import { extremesIn, solutionAt } from "../fields.js";
import { whole } from "../limits.js";
import { tangentSolver } from "../tangent-solver.js";
import { requireCapacity, storageOf } from "../time/storage.js";
import { lobpcg, type Pencil } from "./lobpcg.js";

export interface ModeOptions extends BoundaryValueProblem, EngineOption {
  /** The default is 6. */
  readonly count?: number;
  /** On each mode's relative error in energy; an eigenvalue's is about its square. The default is 1e-5. */
  readonly tolerance?: number;
  readonly maxIterations?: number;
}

export interface Mode {
  readonly eigenvalue: number;
  /** With ∫ m u² = 1. */
  readonly shape: Solution;
}

export interface Modes {
  /** In rising order, each as often as it is repeated. */
  readonly modes: readonly Mode[];
  readonly iterations: number;
  readonly warnings: readonly string[];
}

const MOST_MODES = 200;

/** The conditions made homogeneous, and no sources. */
function homogeneous(given: BoundaryValueProblem, problem: PosedProblem): PosedProblem {
  const { form, conditions } = problem;
  const bare = {
    ...problem,
    form: formOf(form.materials.map((material) => ({ ...material, source: NOTHING.value }))),
    conditions: conditions.map((condition) => ({
      ...condition,
      value: NOTHING.value,
      data: condition.data.filter(({ place }) => place.endsWith(".coefficient")),
    })),
    sources: [],
    warnings: problem.warnings.filter((warning) => !sourceWarnings(problem.sources).includes(warning)),
  };
  const key =
    (isNonlinear(bare) ? nonlinearity(given) : undefined) ??
    form.materials.find(({ capacity }) => uses(capacity, STATE))?.places.capacity;
  if (key) raise(invalidInput(key, undefined, "this depends on u, and only a linear problem has modes"));
  const moving = [
    ...enteredIn(bare),
    ...form.materials.map(({ capacity: field, places }) => ({ field, place: places.capacity })),
  ].find(({ field }) => uses(field, TIME));
  if (moving)
    raise(
      invalidInput(moving.place, undefined, "this depends on t, and modes need coefficients that do not"),
    );
  const flowing = form.materials.find(({ convection }) => convection);
  if (flowing)
    raise(
      invalidInput(
        flowing.places.convection,
        undefined,
        "with convection the eigenvalues are complex, and only real ones are found: leave it out",
      ),
    );
  return bare;
}

/** About the least eigenvalue that is not zero: the diffusivity over the square of the solid's size. */
function typicalEigenvalue({ machine, scene, problem }: Equations): number {
  const { form, basis } = problem;
  const [conductance, mass] = machine.scoped(() =>
    integrate(machine, loadBatches(machine, scene, termsOf(problem)[0].domain), {
      integrands: [form.diffusion[0], form.capacity],
    }),
  );
  return conductance / mass / diagonalOf(boundsOf(basis.mesh.solid.coarse)) ** 2;
}

function modesOf(machine: Machine, posed: PosedProblem, options: ModeOptions): Modes {
  const { count = 6 } = options;
  const { tolerance, maxIterations } = completeRule({ tolerance: 1e-5, ...options });
  const { problem } = machine.scoped(() => sampleData(machine, posed));
  const free = problem.basis.dofs - problem.prescribed.fixed.reduce((a, b) => a + b, 0);
  if (!Number.isInteger(count) || count < 1 || count > MOST_MODES)
    raise(invalidInput("count", count, `${count} is not a whole number from 1 to ${MOST_MODES}`));
  if (count > free)
    raise(
      invalidInput("count", count, `the mesh has only ${free} modes: use more divisions or a higher degree`),
    );
  const equations = equationsOf(machine, problem, problem.prescribed.fixed, true);
  const { space, setClock, addFlow } = equations;
  const [pair, store] = [machine.zeros(16 * space.slots), storageOf(equations)];
  const unsound = addFlow(pair, space.create());
  if (unsound) raise(unsound.error);
  requireCapacity(equations, pair, 0);
  const [shift, solver] = [typicalEigenvalue(equations), tangentSolver(equations)];
  solver.prepare({ u: pair, time: 0, rate: shift });
  const { input, apply, scale } = solver.precondition();
  setClock(0, 0);
  const pencil: Pencil = {
    space,
    shift,
    multiply({ x, ax, mx }) {
      space.residual(NO_ADDRESS, x, ax);
      space.combine(ax, -1, ax, 0);
      machine.copy(pair, x, 8 * space.slots);
      store(pair, mx);
      space.gather(mx);
    },
    precondition(r, x) {
      const size = space.norm(r);
      space.demote(r, 1 / size || 0, input);
      space.combineSingle(x, 0, apply(), 1);
      return scale * size;
    },
  };
  const size = Math.min(free, count + Math.max(3, Math.ceil(count / 3)));
  const { values, vectors, iterations, residual } = lobpcg(pencil, count, size, tolerance, maxIterations);
  if (!(residual <= tolerance) || values.length < count)
    raise({
      _tag: "NotConverged",
      iterations,
      residual,
      message: `the modes did not converge: the error is ${residual.toExponential(1)} after ${iterations} iterations. Raise solver.maxIterations or solver.tolerance`,
    });
  const modes = values.map((value, n) =>
    machine.scoped((): Mode => {
      const eigenvalue = Math.abs(value) <= 10 * Math.max(tolerance ** 2, 1e-11) * shift ? 0 : value;
      const { least, greatest } = extremesIn(equations, vectors[n]);
      space.combine(pair, 0, vectors[n], greatest >= -least ? 1 : -1);
      const flow = space.create();
      store(pair, flow);
      space.combine(flow, eigenvalue, flow, 0);
      addFlow(pair, flow);
      // The mode solves the steady problem with the reaction c − λm.
      const materials = problem.form.materials.map((own) => ({
        ...own,
        reaction: subtract(own.reaction ?? NOTHING.value, multiply(constantField(eigenvalue), own.capacity)),
      }));
      return {
        eigenvalue,
        shape: solutionAt(equations, { ...problem, form: formOf(materials) }, pair, flow, {
          iterations,
          residual,
          history: [],
        }),
      };
    }),
  );
  return { modes, iterations, warnings: problem.warnings };
}

/** Stages 6 and 7 for the least eigenvalues of −div(K∇u) + cu = λ m u, under the problem's conditions made homogeneous. */
export const findModes =
  (options: ModeOptions = {}) =>
  (discretisation: Discretisation): Result<Modes> =>
    attempt(() =>
      compute(
        options.engine,
        (machine) =>
          modesOf(
            machine,
            homogeneous(options, pose(options, true)(machine, whole(discretisation))),
            options,
          ),
        "empty",
      ),
    );
