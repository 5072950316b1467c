import { product, sum, view, entries, type ReadonlyArrayView, type Triple } from "../numerics/index.js";
import type { Grid, Layout, Trace } from "./mesh.js";

/** One of `count` shares of a mesh, for work that is spread over processes. */
export interface MeshPart {
  readonly index: number;
  readonly count: number;
}

/** Single-precision kernels take four slots at a time. */
const LANES = 4;
const padded = (slots: number): number => Math.ceil(slots / LANES) * LANES;

/** A part's layers of each block: the layers of all blocks, in order, are cut into shares of equal cell count. */
function layersOf(
  cells: readonly Triple<number>[],
  { index, count }: MeshPart,
): (readonly [number, number])[] {
  const total = sum(cells.map(product));
  let before = 0;
  return cells.map(([n0, n1, n2]) => {
    const cut = (share: number): number =>
      Math.max(0, Math.min(n2, Math.round(((total * share) / count - before) / (n0 * n1))));
    const layers = [cut(index), cut(index + 1)] as const;
    before += n0 * n1 * n2;
    return layers;
  });
}

/** Gives slots to the nodes and traces of blocks with these numbers of cells. */
export function layOut(
  cells: readonly Triple<number>[],
  tracesOf: (block: number) => readonly Omit<Trace, "offset">[] = () => [],
  part: MeshPart = { index: 0, count: 1 },
): Layout {
  // Stencils read one slot before a line and one after it, so both ends of a field are padded.
  let slots = LANES;
  const take = (count: number): number => (slots += padded(count)) - padded(count);
  const grids: Grid[] = [];
  layersOf(cells, part).forEach(([firstLayer, lastLayer], block) => {
    if (firstLayer === lastLayer) return;
    const [n0, n1, layers] = cells[block];
    const n2 = lastLayer - firstLayer;
    const pitch = padded(n0 + 2);
    const offset = take(pitch * (n1 + 1) * (n2 + 1) + 1);
    const traces = tracesOf(block).map((trace) => ({ ...trace, offset: take(trace.nurbs.weights.size) }));
    grids.push({ block, cells: [n0, n1, n2], firstLayer, layers, offset, end: slots, pitch, traces });
  });
  return { grids, slots };
}

/**
 * A grid's nodes in a field, as a view of shape [n₀ + 1, n₁ + 1, n₂ + 1], with a last axis for the components
 * if the field has shape [components, slots].
 */
export function onNodes({ cells, pitch, offset }: Grid, field: ReadonlyArrayView): ReadonlyArrayView {
  const shape = [...cells.map((count) => count + 1), ...field.shape.slice(0, -1)];
  const stride = [1, pitch, pitch * shape[1], ...field.shape.slice(1)];
  return view(entries(field), shape, stride, offset);
}
