/** The most that a solid given as NURBS may have. */
export const GEOMETRY_LIMITS = {
  degree: 20,
  patches: 20_000,
  /** Of one patch or volume. */
  controlPoints: 2_000_000,
  /** The size of a coordinate, a knot or a weight. */
  magnitude: 1e30,
} as const;
