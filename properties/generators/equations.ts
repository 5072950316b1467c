// Coefficients as expressions for the stages, and again as plain functions for the statements they are checked against.
import type { Point } from "../../stages/numerics/index.js";

export const MATRIX_K = [
  ["2 + sin(y)", 0.3, "0.2 * cos(x)"],
  [0.3, 3, -0.4],
  ["0.2 * cos(x)", -0.4, "1 + z^2"],
];

const matrixK = (x, y, z): Point[] => [
  [2 + Math.sin(y), 0.3, 0.2 * Math.cos(x)],
  [0.3, 3, -0.4],
  [0.2 * Math.cos(x), -0.4, 1 + z * z],
];

/** One equation for each path through the kernels. */
export const EQUATIONS = [
  { given: { source: "x - y * z" }, at: (x, y, z) => ({ k: 1, f: x - y * z }) },
  {
    given: { diffusion: "2 + sin(x)", reaction: "1 + y^2", source: "cos(z)" },
    at: (x, y, z) => ({ k: 2 + Math.sin(x), c: 1 + y * y, f: Math.cos(z) }),
  },
  {
    given: { diffusion: MATRIX_K, convection: ["y", 0.5, "-x"], reaction: 2, source: 3 },
    at: (x, y, z) => ({ k: matrixK(x, y, z), beta: [y, 0.5, -x], c: 2, f: 3 }),
  },
  { given: { diffusion: MATRIX_K, source: "z" }, at: (x, y, z) => ({ k: matrixK(x, y, z), f: z }) },
  {
    given: { diffusion: 2, convection: [0, "0.3 * z", 0], source: "-1" },
    at: (_x, _y, z) => ({ k: 2, beta: [0, 0.3 * z, 0], f: -1 }),
  },
];

/** Robin, Neumann, insulated and Robin again, face by face in turn. */
export const naturalBoundary = (faces: readonly string[]) => ({
  given: faces.flatMap(
    (on, face) =>
      [
        [{ on, robin: { coefficient: "2 + nx", value: "x + ny" } }],
        [{ on, neumann: "y - 2 * nz" }],
        [],
        [{ on, robin: { coefficient: 3, value: 0 } }],
      ][face % 4],
  ),
  onFace: (face: number, [x, y]: Point, [nx, ny, nz]: Point) =>
    [{ alpha: 2 + nx, g: x + ny }, { g: y - 2 * nz }, {}, { alpha: 3 }][face % 4],
});

/** The exact solution's data of all three kinds, starting with the one that `turn` picks. */
export const mixedBoundary = (faces: readonly string[], turn: number) =>
  faces.map((on, face) => ({
    on,
    ...[{ robin: { coefficient: 2, value: "exact" } }, { dirichlet: "exact" }, { neumann: "exact" }][
      (face + (turn % 2)) % 3
    ],
  }));
