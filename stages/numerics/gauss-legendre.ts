/** Points in [0, 1] with their weights. */
export interface LineRule {
  readonly points: readonly number[];
  readonly weights: readonly number[];
}

/** The Legendre polynomial Pₙ and its derivative, by Bonnet's recursion. */
export function legendre(n: number, x: number): readonly [number, number] {
  let [previous, value] = [1, x];
  for (let k = 2; k <= n; k++)
    [previous, value] = [value, ((2 * k - 1) * x * value - (k - 1) * previous) / k];
  return [value, (n * (x * value - previous)) / (x * x - 1)];
}

const NEWTON_STEPS = 6;

/** The Gauss–Legendre rule on [0, 1], exact to degree 2·count − 1. */
export function gaussLegendre(count: number): LineRule {
  const points: number[] = [];
  const weights: number[] = [];
  for (let i = 0; i < count; i++) {
    let x = -Math.cos((Math.PI * (i + 0.75)) / (count + 0.5));
    for (let step = 0; step < NEWTON_STEPS; step++) {
      const [value, slope] = legendre(count, x);
      x -= value / slope;
    }
    points.push((1 + x) / 2);
    weights.push(1 / ((1 - x * x) * legendre(count, x)[1] ** 2));
  }
  return { points, weights };
}
