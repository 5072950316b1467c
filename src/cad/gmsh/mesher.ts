import { distance, times, type Point } from "../../../stages/numerics/index.js";
import { groupBy } from "../groups.js";
import { blend } from "../msh/element-map.js";
import { ofDimension, type GmshMesh } from "../msh/mesh.js";
import { parseMesh } from "../msh/parse.js";
import type { Part } from "./part.js";
import type { Session } from "./session.js";
import { importScript } from "./survey.js";

/** A place that needs elements no larger than `size`. */
export interface Spot {
  readonly position: Point;
  readonly size: number;
}

export interface Sizing {
  readonly largest: number;
  /** Curvature asks for nothing smaller. */
  readonly smallest: number;
  /** The number of elements around a curved face; circular edges get two more. */
  readonly perTurn: number;
  readonly spots: readonly Spot[];
  /** Gmsh's number of an algorithm for surfaces. */
  readonly algorithm: number;
}

/** Meshes with the same vertices: straight tetrahedra, and two of curved triangles with their nodes on the CAD faces. */
export interface Meshes {
  readonly volume: GmshMesh;
  readonly fitting: GmshMesh;
  readonly probing: GmshMesh;
}

/** By how much the elements may grow over a unit of distance from a spot. */
const GRADING = 1.2;
/** Spots whose sizes differ by less than this factor share one field. */
const SIZE_CLASS = 1.25;

/** Sizes grow linearly with the distance from the nearest spot of each class. */
function sizeFields(spots: readonly Spot[], scale: number): string {
  const classes = groupBy(spots, ({ size }) => [
    SIZE_CLASS ** Math.round(Math.log(size / scale) / Math.log(SIZE_CLASS)),
  ]);
  if (classes.size === 0) return "";
  let count = 0;
  const fields = [...classes].map(([size, members], k) => {
    const first = count;
    const points = members.map(
      ({ position }) => `Point(free + ${count++}) = {${times(1 / scale, position).join()}};`,
    );
    return `${points.join("\n")}
Field[${2 * k + 2}] = Distance; Field[${2 * k + 2}].PointsList = {free + ${first} : free + ${count - 1}};
Field[${2 * k + 3}] = MathEval; Field[${2 * k + 3}].F = "${size.toFixed(15)} + ${GRADING} * F${2 * k + 2}";`;
  });
  return `free = newp;
${fields.join("\n")}
Field[1] = Min; Field[1].FieldsList = {3 : ${2 * classes.size + 1} : 2};
Background Field = 1;`;
}

const setUp = ({ model }: Part, { largest, smallest, perTurn, spots, algorithm }: Sizing): string => `
${importScript(model)}
${sizeFields(spots, model.scale)}
General.NumThreads = 1;
Mesh.Binary = 1; Mesh.MshFileVersion = 4.1; Mesh.SaveAll = 1; Mesh.ScalingFactor = ${model.scale};
Mesh.MeshSizeMax = ${largest / model.scale}; Mesh.MeshSizeMin = ${smallest / model.scale};
Mesh.MeshSizeFromCurvature = ${perTurn}; Mesh.MinimumCirclePoints = ${perTurn + 2}; Mesh.MeshSizeFromPoints = 0;
Mesh.MeshSizeExtendFromBoundary = 0; Mesh.LcIntegrationPrecision = 1e-4; Mesh.Algorithm = ${algorithm};
`;

/** The short pieces of the meshed edges, from which the elements should grow gradually. */
export async function spotsOnEdges(session: Session, part: Part, sizing: Sizing): Promise<Spot[]> {
  const { failure, outputs } = await session.run(`${setUp(part, sizing)}Mesh 1; Save "edges.msh";\n`, [
    "edges.msh",
  ]);
  if (failure !== undefined || outputs[0].length === 0) return [];
  return ofDimension(parseMesh(outputs[0]), 1)
    .map(({ points }) => ({ position: blend(points, [0.5, 0.5]), size: distance(points[0], points[1]) }))
    .filter(({ size }) => size > 1e-6 * sizing.largest && size < sizing.largest / 2);
}

/** The meshes for patches of a degree, or Gmsh's reason for making none. */
export async function meshPart(
  session: Session,
  part: Part,
  sizing: Sizing,
  degree: number,
): Promise<Meshes | string> {
  const { failure, outputs } = await session.run(
    `${setUp(part, sizing)}
General.AbortOnError = 4;
Mesh.OptimizeThreshold = 0.4;
Mesh 3; Save "volume.msh";
General.AbortOnError = 0; General.Verbosity = 0; Mesh.Renumber = 0;
Delete { Volume{:}; }
SetOrder ${degree + 2}; Save "fitting.msh";
SetOrder ${degree + 4}; Save "probing.msh";
`,
    ["volume.msh", "fitting.msh", "probing.msh"],
  );
  if (outputs.some(({ length }) => length === 0)) return failure ?? "it wrote no mesh";
  const [volume, fitting, probing] = outputs.map(parseMesh);
  return ofDimension(volume, 3).length > 0
    ? { volume, fitting, probing }
    : (failure ?? "it left the volume empty");
}
