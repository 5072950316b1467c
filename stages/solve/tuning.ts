/** The multigrid's settings, found by experiment on the benchmark's problems. */
export const TUNING = {
  /** Smoothing steps before, and again after, each coarse correction. */
  smoothingSteps: 2,
  /** The smoother damps the ℓ¹-scaled spectrum from here up to 1. */
  smoothedFrom: 0.25,
  /** A chord is coarsened when its coupling is at least this share of its blocks' strongest. */
  strongShare: 0.2,
  /** Unknowns of the coarsest level; oscillating and convected solutions need a finer one. */
  coarsest: { definite: 300, indefinite: 6000 },
  /** The most unknowns that are factorised rather than coarsened along a weak direction. */
  mostFactorised: 150_000,
  /** Weight of the stiffness beside the mass in the model of a spline line. */
  splineStiffness: 0.15,
  /** Where the spline smoother's greatest eigenvalue is put: a cell's matrix is at most twice its block diagonal. */
  splineReach: 0.5,
};
