const SERIES_LIMIT = 1.5;
const TERMS = 120;

/** erf x = 2/√π · exp(−x²) · Σ 2ⁿ x²ⁿ⁺¹ / (2n + 1)!!, whose terms do not cancel. */
function series(x: number): number {
  let total = 0;
  for (let n = 1, term = x; total + term !== total; n++) {
    total += term;
    term *= (2 * x * x) / (2 * n + 1);
  }
  return (2 / Math.sqrt(Math.PI)) * Math.exp(-x * x) * total;
}

/** Laplace's continued fraction for erfc x, x > 0. */
function tail(x: number): number {
  let denominator = x;
  for (let n = TERMS; n > 0; n--) denominator = x + n / 2 / denominator;
  return Math.exp(-x * x) / Math.sqrt(Math.PI) / denominator;
}

export const erf = (x: number): number =>
  Math.abs(x) < SERIES_LIMIT ? series(x) : Math.sign(x) * (1 - tail(Math.abs(x)));

export const erfc = (x: number): number => (x < SERIES_LIMIT ? 1 - erf(x) : tail(x));
