export type Shape =
  "point" | "line" | "triangle" | "quadrangle" | "tetrahedron" | "hexahedron" | "prism" | "pyramid";

export interface ElementType {
  readonly shape: Shape;
  readonly dimension: number;
  readonly order: number;
  /** An incomplete ("serendipity") element has nodes on its corners and edges only. */
  readonly complete: boolean;
  readonly cornerCount: number;
  readonly nodeCount: number;
}

interface Family {
  readonly dimension: number;
  readonly edges: number;
  /** The nodes of a complete element with n along an edge. */
  readonly count: (n: number) => number;
  /** Gmsh's type numbers, from order 1. */
  readonly complete: readonly number[];
  readonly incomplete: readonly number[];
}

const FAMILIES: Readonly<Record<Shape, Family>> = {
  point: { dimension: 0, edges: 0, count: () => 1, complete: [15], incomplete: [] },
  line: {
    dimension: 1,
    edges: 1,
    count: (n) => n,
    complete: [1, 8, 26, 27, 28, 62, 63, 64, 65, 66],
    incomplete: [],
  },
  triangle: {
    dimension: 2,
    edges: 3,
    count: (n) => (n * (n + 1)) / 2,
    complete: [2, 9, 21, 23, 25, 42, 43, 44, 45, 46],
    incomplete: [2, 9, 20, 22, 24, 52, 53, 54, 55, 56],
  },
  quadrangle: {
    dimension: 2,
    edges: 4,
    count: (n) => n * n,
    complete: [3, 10, 36, 37, 38, 47, 48, 49, 50, 51],
    incomplete: [3, 16, 39, 40, 41, 57, 58, 59, 60, 61],
  },
  tetrahedron: {
    dimension: 3,
    edges: 6,
    count: (n) => (n * (n + 1) * (n + 2)) / 6,
    complete: [4, 11, 29, 30, 31, 71, 72, 73, 74, 75],
    incomplete: [4, 11, 137, 32, 33, 79, 80, 81, 82, 83],
  },
  hexahedron: {
    dimension: 3,
    edges: 12,
    count: (n) => n ** 3,
    complete: [5, 12, 92, 93, 94, 95, 96, 97, 98],
    incomplete: [5, 17, 99, 100, 101, 102, 103, 104, 105],
  },
  prism: {
    dimension: 3,
    edges: 9,
    count: (n) => (n * n * (n + 1)) / 2,
    complete: [6, 13, 90, 91, 106, 107, 108, 109, 110],
    incomplete: [6, 18, 111, 112, 113, 114, 115, 116, 117],
  },
  pyramid: {
    dimension: 3,
    edges: 8,
    count: (n) => (n * (n + 1) * (2 * n + 1)) / 6,
    complete: [7, 14, 118, 119, 120, 121, 122, 123, 124],
    incomplete: [7, 19, 125, 126, 127, 128, 129, 130, 131],
  },
};

function typesOf(shape: Shape): [number, ElementType][] {
  const family = FAMILIES[shape];
  const { dimension, edges, count } = family;
  return [false, true].flatMap((complete) =>
    (complete ? family.complete : family.incomplete).map((number, inner): [number, ElementType] => {
      const nodeCount = complete ? count(inner + 2) : count(2) + edges * inner;
      return [number, { shape, dimension, order: inner + 1, complete, cornerCount: count(2), nodeCount }];
    }),
  );
}

/** By Gmsh's type number. A type that is listed both ways counts as complete. */
export const ELEMENT_TYPES: ReadonlyMap<number, ElementType> = new Map(
  (Object.keys(FAMILIES) as Shape[]).flatMap(typesOf),
);
