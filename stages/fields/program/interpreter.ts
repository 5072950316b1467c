import { INPUT_ROWS, type Field } from "../graph/field.js";
import { scalarOf } from "../graph/operations.js";
import { listSteps, rowsRead, type Listing, type Step } from "../graph/steps.js";

function compute({ field, operands }: Step, point: Float64Array, values: Float64Array): () => number {
  if (field.kind === "constant") return () => field.value;
  if (field.kind === "input") return () => point[field.row];
  if (field.kind === "function")
    return () => field.call(point[0], point[1], point[2], point[3], point[4], point[5]);
  const scalar = scalarOf(field.kind);
  const [a, b = a, c = a] = operands;
  return () => scalar(values[a], values[b], values[c]);
}

/** Fill `point`, call `run`, and read each step's value from `values`. */
export function interpreter(listing: Listing): {
  readonly point: Float64Array;
  readonly values: Float64Array;
  readonly run: () => void;
} {
  const { steps } = listing;
  const point = new Float64Array(Math.max(INPUT_ROWS, ...rowsRead(listing).map((row) => row + 1)));
  const values = new Float64Array(steps.length);
  const computations = steps.map((step) => compute(step, point, values));
  const run = (): void => {
    for (let index = 0; index < computations.length; index++) values[index] = computations[index]();
  };
  return { point, values, run };
}

/** The field as a function of one point's input rows. For many points, `compileProgram` is far quicker. */
export function evaluator(field: Field): (...inputs: number[]) => number {
  const listing = listSteps([field]);
  const { point, values, run } = interpreter(listing);
  return (x, y, z, nx = 0, ny = 0, nz = 0, region = 0, u = 0, t = 0) => {
    [point[0], point[1], point[2], point[3], point[4], point[5]] = [x, y, z, nx, ny, nz];
    [point[6], point[7], point[8]] = [region, u, t];
    run();
    return values[listing.results[0]];
  };
}
