// What the general kernels work on. Cells go two at a time, one in each lane, so every table entry is a pair.

/** Some functions of one variable at some points: matrices [point][function], and their transposes. */
@unmanaged
export class Table {
  functions: i32;
  points: i32;
  abscissae: usize;
  /** 0 for a trace's B-splines, which differ from cell to cell. */
  values: usize;
  slopes: usize;
  valuesBack: usize;
  slopesBack: usize;
  /** Transposed, for the diagonal: value², value × slope, slope². */
  products: usize;
}

/** A trace on some of a cell's points: it is evaluated on a net of its own, and carried into the cell from there. */
@unmanaged
export class Extension {
  alongA: Table;
  alongB: Table;
  points: i32;
  /** For each point, the one of the net that it takes its value from. */
  sources: usize;
  /** For each point, the factor on that value and the factor's three slopes, as plain doubles. */
  factors: usize;
}

/** One of a cell's traces. */
@unmanaged
export class Term {
  /** Among the grid's traces. */
  trace: i32;
  /** The place of its first function among the cell's. */
  first: i32;
  rational: i32;
  toPoints: Extension;
  /** An `Extension` to the nodes; 0 at degree 1, where they take nothing from it. */
  toNodes: usize;
}

/** The functions of a class of cells, at the points of a rule: the nodes' first, and then the traces'. */
@unmanaged
export class Element {
  grids: usize;
  degree: i32;
  functions: i32;
  along0: Table;
  along1: Table;
  along2: Table;
  /** The four matrices of even-odd.ts, if the rule is the element's own Gauss rule; else 0. */
  folded: usize;
  /** Each node's own share, if there are terms. */
  shares: usize;
  terms: usize;
  termCount: i32;
}

/** A class of cells with a rule. */
@unmanaged
export class Kind {
  map: Element;
  given: Element;
  tested: Element;
  points: i32;
  weights: usize;
  side: i32;
  collapsed: i32;
}

/** Two cells, each as its grid and its number there. A cell that is alone fills both lanes. */
@unmanaged
export class Batch {
  kind: Kind;
  /** The points of all earlier batches. */
  firstPoint: i32;
  grid0: i32;
  cell0: i32;
  grid1: i32;
  cell1: i32;
}

/** One pass over cells: gather, to the points, the program, back, scatter. */
@unmanaged
export class Pass {
  batches: usize;
  /** From one row of the scratch memory to the next. */
  strideBytes: u32;
  /** What the program reads, as the bits below. */
  reads: i32;
  coordinates: usize;
  rowBytes: u32;
  /** Two doubles: the time and the rate. */
  clock: usize;
  /** The components of the given field. */
  components: i32;
  givenBytes: u32;
  /** The rows that an earlier pass kept, and that follow the field's as inputs. */
  restored: i32;
  storage: usize;
  /** The outputs in order: four for each tested component, the summed ones, the kept ones. */
  tested: i32;
  testedBytes: u32;
  /** Whether any gradient is tested. */
  testsSlopes: i32;
  summed: i32;
  kept: i32;
}

/** The first point of a task at which a summed output is not finite. */
@unmanaged
export class Fault {
  found: f64;
  x: f64;
  y: f64;
  z: f64;
  nx: f64;
  ny: f64;
  nz: f64;
  region: f64;
  state: f64;
}

export const READS_POSITION = 1;
export const READS_FRAME = 2;
export const READS_LOCAL = 4;
export const READS_VALUE = 8;
export const READS_SLOPES = 16;
export const READS_REGION = 32;
export const READS_STATE = 64;
export const READS_CLOCK = 128;

// A program's input rows, after those that every program has.
/** det J · ∇ξₘ, by rows. */
export const COFACTOR_ROW = 10;
export const RECIPROCAL_ROW = 19;
/** The rule's weight times the element of volume or area. */
export const MEASURE_ROW = 20;
/** The cell's own coordinates. */
export const LOCAL_ROW = 21;
/** Each component's value, and its slopes in the cell's coordinates. */
export const FIELD_ROW = 24;

/** Rows of scratch memory before a program's own. */
export const WORK_ROWS = 44;
export const NO_SIDE = -1;
