import { ALONG } from "../geometry/index.js";
import { bSplinesAt, entries, mapAlong, triple, type Triple } from "../numerics/index.js";
import { nodeSlot, type Grid, type Trace } from "./mesh.js";

type Fields = readonly Readonly<Float64Array>[];

/** Writes the value of each field at a lattice's point (a, b, c). */
export type LatticeSampler = (a: number, b: number, c: number, values: Float64Array) => void;

/** A lattice's planes across one axis: the cell of each, and its place in that cell from 0 to 1. */
interface Planes {
  readonly cells: readonly number[];
  readonly places: readonly number[];
}

function planesAt(positions: readonly number[], count: number): Planes {
  const cells = positions.map((position) => Math.min(Math.floor(position), count - 1));
  return { cells, places: positions.map((position, n) => position - cells[n]) };
}

function trilinearSampler(grid: Grid, [us, vs, ws]: Triple<Planes>, fields: Fields): LatticeSampler {
  const line = grid.pitch;
  const layer = line * (grid.cells[1] + 1);
  const mix = (from: number, to: number, share: number): number => from + share * (to - from);
  return (a, b, c, values) => {
    const at = nodeSlot(grid, us.cells[a], vs.cells[b], ws.cells[c]);
    const u = us.places[a];
    const v = vs.places[b];
    for (let n = 0; n < fields.length; n++) {
      const f = fields[n];
      const up = at + layer;
      const below = mix(mix(f[at], f[at + 1], u), mix(f[at + line], f[at + line + 1], u), v);
      const above = mix(mix(f[up], f[up + 1], u), mix(f[up + line], f[up + line + 1], u), v);
      values[n] = mix(below, above, ws.places[c]);
    }
  };
}

/** Row-major over the trace's axes, with entries Σ w B f for each field and last Σ w B. */
function weightedSums(grid: Grid, trace: Trace, planes: Triple<Planes>, fields: Fields): Float64Array {
  const { axes, nurbs, spans, offset } = trace;
  const weights = entries(nurbs.weights);
  const width = fields.length + 1;
  let sums: Float64Array = new Float64Array(weights.length * width);
  for (let i = 0; i < weights.length; i++)
    for (let n = 0; n < width; n++)
      sums[i * width + n] = weights[i] * (n < fields.length ? fields[n][offset + i] : 1);
  const shape = [...nurbs.weights.shape, width];
  axes.forEach((axis, parameter) => {
    const space = nurbs.spaces[parameter];
    const rows = planes[axis].cells.map((cell, n) => {
      const span = spans[parameter][cell + (axis === 2 ? grid.firstLayer : 0)];
      const [start, end] = [space.knots[span], space.knots[span + 1]];
      return bSplinesAt(space, start + (end - start) * planes[axis].places[n], span);
    });
    sums = mapAlong(sums, shape, parameter, rows);
    shape[parameter] = rows.length;
  });
  return sums;
}

/** What a trace adds to the trilinear cells beside it: its spline less their values on it, times its blend. */
function traceTerm(grid: Grid, trace: Trace, planes: Triple<Planes>, fields: Fields): LatticeSampler {
  const { ends, axes, sign } = trace;
  const lastCell = (axis: number): number => ends[axis] * (grid.cells[axis] - 1);
  const [blendU, blendV, blendW] = triple((axis) =>
    planes[axis].places.map((place, n) => {
      if (ends[axis] === ALONG) return 1;
      return planes[axis].cells[n] !== lastCell(axis) ? 0 : ends[axis] === 1 ? place : 1 - place;
    }),
  );
  const onTrace = triple((axis): Planes => {
    const { cells, places } = planes[axis];
    return ends[axis] === ALONG ? planes[axis] : { cells, places: places.map(() => ends[axis]) };
  });
  const trilinear = trilinearSampler(grid, onTrace, fields);
  const sums = weightedSums(grid, trace, planes, fields);
  const count = fields.length;
  const stride = [0, 0, 0];
  stride[axes[axes.length - 1]] = count + 1;
  if (axes.length > 1) stride[axes[0]] = (count + 1) * planes[axes[1]].cells.length;
  const flat = new Float64Array(count);
  return (a, b, c, values) => {
    const blend = sign * blendU[a] * blendV[b] * blendW[c];
    if (blend === 0) return;
    trilinear(a, b, c, flat);
    const at = a * stride[0] + b * stride[1] + c * stride[2];
    for (let n = 0; n < count; n++) values[n] += blend * (sums[at + n] / sums[at + count] - flat[n]);
  };
}

/**
 * Samples fields on a lattice in a grid, whose planes are given in cells along each axis: 2.5 is half-way through
 * the third. It gives what `cellFunctions` does, far more quickly, as each spline is evaluated once for all.
 */
export function latticeSampler(
  grid: Grid,
  positions: Triple<readonly number[]>,
  fields: Fields,
): LatticeSampler {
  const planes = triple((axis) => planesAt(positions[axis], grid.cells[axis]));
  const reached = [grid.firstLayer === 0, grid.firstLayer + grid.cells[2] === grid.layers];
  const trilinear = trilinearSampler(grid, planes, fields);
  const terms = grid.traces
    .filter(({ ends }) => ends[2] === ALONG || reached[ends[2]])
    .map((trace) => traceTerm(grid, trace, planes, fields));
  return (a, b, c, values) => {
    trilinear(a, b, c, values);
    for (const term of terms) term(a, b, c, values);
  };
}
