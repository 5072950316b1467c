import { describe, expect, it } from "vitest";
import { assessed } from "../../properties/generators/solving.js";
import { fromVolumes } from "../../stages/geometry/index.js";
import { orThrow, range } from "../../stages/numerics/index.js";

/** Skewed blocks, 6 × 6 × 4, of which a sheet along each of two axes is squeezed to slivers. */
function slivered() {
  const squeezed = (n, from) => (n > from ? n - 0.995 : n);
  const vertex = (i, j, k) => {
    const [x, y] = [squeezed(i, 2), squeezed(j, 3)];
    return [x + 0.3 * Math.sin(2 * y + k), y + 0.3 * Math.cos(x + 2 * k), k + 0.2 * Math.sin(3 * x)];
  };
  const line = [0, 0, 1, 1];
  const volumes = range(144).map((n) => ({
    degrees: [1, 1, 1],
    knots: [line, line, line],
    points: range(2).map((a) =>
      range(2).map((b) =>
        range(2).map((c) => vertex((n % 6) + a, (Math.floor(n / 6) % 6) + b, Math.floor(n / 36) + c)),
      ),
    ),
  }));
  return orThrow(fromVolumes(volumes));
}

describe("many blocks with slivers among them", () =>
  it.each([
    ["are factorised whole at a low degree", 2, { robin: { coefficient: 1, value: "exact" } }, {}, 3],
    ["also where nothing fixes the constant", 2, { neumann: "exact" }, {}, 4],
    ["take few iterations at a high one", 4, { robin: { coefficient: 1, value: "exact" } }, {}, 30],
    ["there too where nothing fixes the constant", 4, { neumann: "exact" }, {}, 30],
    ["and with convection", 2, { dirichlet: "exact" }, { convection: [1, 0, 0.5] }, 25],
  ])("%s", (_, degree, condition, equation, most) => {
    const problem = { ...equation, exact: "x * y - z^2", boundary: [{ on: "all", ...condition }] };
    const { errors, solution } = assessed(slivered(), degree, 1, problem, {
      tolerance: 1e-8,
      estimate: false,
    });
    expect(errors.energy).toBeLessThan(1e-4);
    expect(solution.solver.iterations).toBeLessThanOrEqual(most);
  }));
