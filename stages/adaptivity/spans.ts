// From the cells' energies to an estimate, and to the error that each layer of cells along a chord answers for.

import type { HybridBasis } from "../basis/index.js";
import type { Estimate } from "../error-estimation/index.js";
import { chordsOf, type Chords, type Solid } from "../geometry/index.js";
import { allCells } from "../hybrid-mesh/index.js";
import { sum, view } from "../numerics/index.js";
import type { Bulge } from "./bulges.js";
import { CELL } from "./cell-errors.js";

/** The cells between two neighbouring knots of a chord. Errors are squares, as shares of the solution's energy. */
export interface Span {
  readonly chord: number;
  /** In the chord's own direction. */
  readonly from: number;
  readonly to: number;
  /** The error that falls quickly with the degree; the factor for one degree; and where it lies, from −1 to 1. */
  readonly smooth: number;
  readonly decay: number;
  readonly lean: number;
  /** The error of a singularity, or of a layer that is still far too thin, at its start and at its end. */
  readonly singular: readonly [number, number];
  /** The sag of a curved side at its start and at its end, as a length along the chord. No cell there is thinner. */
  readonly sags: readonly [number, number];
}

export interface ErrorMap {
  readonly estimate: Estimate;
  readonly chords: Chords;
  readonly spans: readonly Span[];
  /** The squared relative error that symmetry may hide from the next degree. */
  readonly hidden: number;
}

const clamp = (value: number): number => Math.max(0, Math.min(1, value || 0));

/** What one more degree leaves of the squared error at a singularity r^λ: it falls as p^−4λ. */
export const singularDecay = (p: number, exponent: number = 0.6): number => (p / (p + 1)) ** (4 * exponent);

const T = (n: string, d: number): number => Number((globalThis as any).process.env[n] ?? d);

/** How like a singularity's a decay is, from 0 to 1. */
const roughness = (decay: number, p: number): number =>
  clamp((decay / singularDecay(p) - T("R0", 0.25)) / T("R1", 0.3));

/** Degree 1 has no lower one to show a decay. */
const DECAY_AT_DEGREE_1 = 0.15;
/** A decay below this is too good to believe, and the next mode but one may hold this share of the last. */
const [SUSPECT, PLAUSIBLE] = [1e-3, 0.02];

/**
 * The richer space shows 1 − ρ of the squared error, where ρ is what it leaves. That is read from the decay of the
 * cell's last two modes, and is at most a crack's.
 */
function saturation(missing: number, last: number, p: number, q: number): number {
  const crack = singularDecay(p, 0.5);
  const decay =
    p === 1 ? DECAY_AT_DEGREE_1 : Math.min(crack, (T("S", 1) * missing) / Math.max(0, last - missing) || 0);
  return 1 / (1 - decay ** (q - p));
}

type Sums = Record<"smooth" | "decay" | "lean" | "low" | "high" | "missing" | "last" | "sag", number>;
const noSums = (): Sums => ({ smooth: 0, decay: 0, lean: 0, low: 0, high: 0, missing: 0, last: 0, sag: 0 });

function breaksAlong({ of }: Chords, { blocks }: Solid): (readonly number[])[] {
  const breaks: (readonly number[])[] = [];
  of.forEach((uses, block) =>
    uses.forEach(({ chord, reversed }, axis) => {
      const own = blocks[block].breaks[axis];
      breaks[chord] ??= reversed ? own.map((t) => 1 - t).reverse() : own;
    }),
  );
  return breaks;
}

/** `energies` are from a solution of degree q. Each cell counts by its weight, if there are any. */
export function mapErrors(
  { mesh, degree: p }: HybridBasis,
  q: number,
  energies: Readonly<Float64Array>,
  bulges: ReadonlyMap<number, Bulge>,
  weights?: Readonly<Float64Array>,
): ErrorMap {
  const chords = chordsOf(mesh.solid.coarse);
  const [breaks, coarse] = [mesh.solid, mesh.solid.coarse].map((solid) => breaksAlong(chords, solid));
  const sums = breaks.map((own, chord) =>
    own
      .slice(1)
      .map((to, n) => ({
        ...noSums(),
        isCoarse: [own[n], to].map((t) => coarse[chord].some((knot) => Math.abs(knot - t) < 1e-12)),
      })),
  );
  const indicators = new Float64Array(energies.length / CELL.WIDTH);
  let [n, norm, error, directed] = [0, 0, 0, 0];
  for (const { grid, index } of allCells(mesh)) {
    const [at, weight] = [CELL.WIDTH * n, weights?.[n] ?? 1];
    const total = (first: number): number =>
      energies[at + first] + energies[at + first + 1] + energies[at + first + 2];
    const factor = weight * saturation(total(CELL.MISSING), total(CELL.LAST), p, q);
    norm += weight * energies[at + CELL.SOLUTION];
    error += factor * energies[at + CELL.ERROR];
    directed += factor * total(CELL.MISSING);
    const bulge = bulges.get(n);
    indicators[n++] = Math.sqrt(factor * energies[at + CELL.ERROR]);
    const uses = chords.of[mesh.grids[grid].block];
    const spans = uses.map(
      ({ chord, reversed }, axis) =>
        sums[chord][reversed ? sums[chord].length - 1 - index[axis] : index[axis]],
    );
    uses.forEach(({ reversed }, axis) => {
      const own = spans[axis];
      const [missing, last] = [energies[at + CELL.MISSING + axis], energies[at + CELL.LAST + axis]];
      const decay = p === 1 ? 0 : clamp(missing / last);
      const lean = ((reversed ? -1 : 1) * energies[at + CELL.LEAN + axis]) / last || 0;
      const rough =
        Math.abs(lean) > (own.isCoarse[+(lean > 0)] ? T("L", 0.1) : T("L2", 0.5)) ? roughness(decay, p) : 0;
      let kept = factor * missing;
      if (bulge) {
        const sags = bulge.slice(3 * axis, 3 * axis + 3);
        const sag = sum(sags.map((each) => Math.max(0, each)));
        const passed = kept * clamp((sag - T("B", 1)) / (sag + 1));
        if (passed > 0)
          sags.forEach((each, along) => {
            spans[along].smooth += (passed * Math.max(0, each)) / sag;
            spans[along].decay += (0.5 * passed * Math.max(0, each)) / sag;
          });
        kept -= passed;
        own.sag += weight * missing * Math.abs(sum(sags));
      }
      const smooth = kept * (1 - rough);
      own[lean > 0 ? "high" : "low"] += kept * rough;
      own.smooth += smooth;
      own.decay += smooth * decay;
      own.lean += smooth * lean;
      own.missing += weight * missing;
      own.last += weight * last;
    });
  }
  // Error that is carried in from elsewhere is charged to the spans that make error.
  const share = error / directed / norm || 0;
  const spans = sums.flatMap((own, chord) =>
    own.map(({ smooth, decay, lean, low, high, sag, missing }, cell): Span => ({
      chord,
      from: breaks[chord][cell],
      to: breaks[chord][cell + 1],
      smooth: share * smooth,
      decay: decay / smooth || 0,
      lean: lean / smooth || 0,
      singular: [share * low, share * high],
      sags: [
        cell === 0 ? (sag / missing || 0) * breaks[chord][1] : 0,
        cell === own.length - 1 ? (sag / missing || 0) * (1 - breaks[chord][cell]) : 0,
      ],
    })),
  );
  const unexplained = sums
    .flat()
    .reduce((all, { missing, last }) => all + (missing < SUSPECT * last ? last : 0), 0);
  return {
    estimate: {
      energy: Math.sqrt(error),
      relative: Math.sqrt(error / norm) || 0,
      indicators: view(indicators),
    },
    chords,
    spans,
    hidden: (PLAUSIBLE * unexplained + Math.max(0, error - 4 * directed)) / norm || 0,
  };
}
