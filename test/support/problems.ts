const LINE = [0, 0, 1, 1];

/** The six faces of the unit cube, as patches. */
export const cubePatches = () =>
  [0, 1, 2].flatMap((axis) =>
    [0, 1].map((side) => ({
      name: `${"xyz"[axis]}${side}`,
      degrees: [1, 1],
      knots: [LINE, LINE],
      points: [0, 1].map((u) => [0, 1].map((v) => [u, v].toSpliced(axis, 0, side))),
    })),
  );

/** A problem with every key. */
export const FULL_PROBLEM = {
  $schema: "problem.schema.json",
  parameters: { k: 45, film: 10 },
  geometry: { shape: "pipe", inner: 1, outer: 2, height: 0.5 },
  mesh: { divisions: 4, elements: "nefem", interior: "fitted" },
  equation: {
    diffusion: [
      ["k", 0, 0],
      [0, 1, 0],
      [0, 0, 1],
    ],
    convection: ["-y", "x", 0],
    reaction: 1,
    source: "sin(x)",
  },
  boundary: [
    { on: "inner", dirichlet: "exact" },
    { on: ["top", "bottom"], neumann: "nz" },
    { where: "z >= 0", robin: { coefficient: "film", value: "film * 20" } },
  ],
  exact: "x*y",
  quadrature: "gauss",
  solver: { tolerance: 1e-9, maxIterations: 50 },
  probes: [[1.5, 0, 0.25]],
};
