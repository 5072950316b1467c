import { compileProgram, evaluator, instantiateProgram, toField } from "../../stages/fields/index.js";
import { orThrow } from "../../stages/numerics/index.js";

export const field = (text, parameters = {}) =>
  orThrow(toField(text, { place: "f", parameters, normals: true }));

export const valueAt = (given, [x, y = 0, z = 0, nx = 0, ny = 0, nz = 0]) =>
  evaluator(given)(x, y, z, nx, ny, nz);

/** Each field's values at the points, from the plain statement and from the binary. */
export function runBoth(fields, points) {
  const count = points.length + (points.length % 2);
  const stride = count + 2;
  const memory = new WebAssembly.Memory({
    initial: 1 + Math.ceil((stride * (6 + 2 * fields.length)) / 8192),
    maximum: 65536,
  });
  const heap = new Float64Array(memory.buffer);
  for (let i = 0; i < count; i++)
    (points[i] ?? points[0]).forEach((value, row) => (heap[row * stride + i] = value));
  const [plain, compiled] = [6 * stride, (6 + fields.length) * stride];
  const program = compileProgram(fields);
  program.evaluate(heap, 0, plain, count, stride);
  instantiateProgram(program.binary(false), memory)(0, 8 * compiled, count, 8 * stride);
  const rows = (start) =>
    fields.map((_, row) => [...heap.subarray(start + row * stride).subarray(0, points.length)]);
  return { plain: rows(plain), compiled: rows(compiled) };
}
