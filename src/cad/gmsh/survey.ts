import type { Bounds } from "../../../stages/geometry/index.js";
import {
  invalidGeometry,
  raise,
  range,
  sum,
  times,
  triple,
  type Point,
} from "../../../stages/numerics/index.js";
import { ANSWER, ask, print, type Answer } from "./ask.js";
import type { Session } from "./session.js";

/** A CAD file in the session's folder, and how to import it. */
export interface Model {
  /** A name of our own, whose extension makes Gmsh hand it to Open CASCADE and never read it as a script. */
  readonly file: "part.step" | "part.iges" | "shown.step" | "part.brep";
  /** The user's units in a millimetre, to which Open CASCADE converts every file. */
  readonly scale: number;
  /** Sews faces across gaps of up to this length. */
  readonly sewing?: number;
  /** The faces of each closed shell, to be filled after sewing. */
  readonly shells?: readonly (readonly number[])[];
}

export interface CadFace {
  readonly tag: number;
  readonly area: number;
  readonly centroid: Point;
  readonly box: Bounds;
  /** The path of the shape in the file's tree. */
  readonly label: string;
}

export interface CadSolid {
  readonly tag: number;
  readonly volume: number;
  readonly extent: Point;
  /** That of its surface. */
  readonly centroid: Point;
  readonly label: string;
  readonly faces: readonly CadFace[];
}

/** What a model holds, in the user's units. */
export interface Survey {
  /** All of it, in Open CASCADE's own format, which Gmsh reads much faster. */
  readonly brep: string;
  readonly extent: Point;
  readonly faces: readonly CadFace[];
  readonly solids: readonly CadSolid[];
  /** Where there is no solid, the edges of each face, apart from its seams. */
  readonly rims: readonly { readonly face: number; readonly edge: number; readonly length: number }[];
}

/** Makes a solid of each shell, and takes one that lies in another out of it, as a void. */
const fill = (shells: readonly (readonly number[])[]): string => `
${shells.map((faces) => `loop = newsl; Surface Loop(loop) = {${faces.join()}}; Volume(newv) = {loop};`).join("\n")}
solids() = Volume{:};
For i In {0 : #solids() - 1}
  For j In {0 : #solids() - 1}
    If (i != j && solids(i) && solids(j))
      a() = BoundingBox Volume{solids(i)}; b() = BoundingBox Volume{solids(j)};
      before = Mass Volume{solids(i)}; inner = Mass Volume{solids(j)};
      If (before > inner && a(0) < b(3) && a(1) < b(4) && a(2) < b(5) && b(0) < a(3) && b(1) < a(4) && b(2) < a(5))
        rest() = BooleanDifference{ Volume{solids(i)}; Delete; }{ Volume{solids(j)}; };
        solids(i) = rest(0); after = Mass Volume{rest(0)};
        If (before - after > 0.99 * inner)
          Delete { Volume{solids(j)}; }
          solids(j) = 0;
        EndIf
      EndIf
    EndIf
  EndFor
EndFor`;

// Gmsh's own OCCMakeSolids fails on several shells, and drops a void of one face without a word.
export const importScript = ({ file, scale, sewing, shells }: Model): string => `
SetFactory("OpenCASCADE");
${sewing ? `Geometry.OCCSewFaces = 1; Geometry.Tolerance = ${sewing / scale};` : ""}
Merge "${file}";
Geometry.Tolerance = 1e-8;
${shells ? fill(shells) : ""}`;

const SIDES = ["box(3) - box(0)", "box(4) - box(1)", "box(5) - box(2)"];

const REPORT = `
faces() = Surface{:};
solids() = Volume{:};
If (#faces() > 0)
  box() = BoundingBox Surface{faces()};
  ${print("box", ...SIDES)}
EndIf
For i In {0 : #faces() - 1}
  at() = CenterOfMass Surface{faces(i)};
  box() = BoundingBox Surface{faces(i)};
  ${print("face", "at(0)", "at(1)", "at(2)", "faces(i)", "Mass Surface{faces(i)}", ...range(6).map((k) => `box(${k})`))}
  Printf(StrCat("label ", Surface{faces(i)})) >> "${ANSWER}";
  If (#solids() == 0)
    rim() = Abs(CombinedBoundary{ Surface{faces(i)}; });
    For j In {0 : #rim() - 1}
      ${print("rim", "faces(i)", "rim(j)", "Mass Curve{rim(j)}")}
    EndFor
  EndIf
EndFor
For i In {0 : #solids() - 1}
  box() = BoundingBox Volume{solids(i)};
  shell() = Abs(Boundary{ Volume{solids(i)}; });
  ${print("solid", ...SIDES, "solids(i)", "Mass Volume{solids(i)}")}
  Printf(StrCat("called ", Volume{solids(i)})) >> "${ANSWER}";
  For j In {0 : #shell() - 1}
    ${print("bounds", "solids(i)", "shell(j)")}
  EndFor
EndFor
Save "saved.brep";
`;

export const areaOf = (faces: readonly CadFace[]): number => sum(faces.map(({ area }) => area));

function parseReport({ lines, rows, brep }: Answer, scale: number): Survey {
  const pointOf = (row: readonly number[] = [0, 0, 0]): Point =>
    times(
      scale,
      triple((c) => row[c]),
    );
  const [labels, called] = [lines("label"), lines("called")];
  const faces = rows("face").map((row, i) => ({
    centroid: pointOf(row),
    tag: row[3],
    area: row[4] * scale ** 2,
    box: { min: pointOf(row.slice(5)), max: pointOf(row.slice(8)) },
    label: labels[i],
  }));
  const bounds = new Set(lines("bounds"));
  const solids = rows("solid").map((row, i) => {
    const own = faces.filter(({ tag }) => bounds.has(`${row[3]} ${tag}`));
    const area = areaOf(own);
    return {
      centroid: triple((c) => sum(own.map((face) => face.area * face.centroid[c])) / area),
      label: called[i],
      extent: pointOf(row),
      tag: row[3],
      volume: Math.abs(row[4]) * scale ** 3,
      faces: own,
    };
  });
  const rims = rows("rim").map(([face, edge, length]) => ({ face, edge, length: length * scale }));
  return { extent: pointOf(rows("box").at(0)), faces, solids, rims, brep };
}

export async function survey(session: Session, model: Model): Promise<Survey> {
  const answer = await ask(session, importScript(model) + REPORT);
  const [{ failure, isWhole }, found] = [answer, parseReport(answer, model.scale)];
  if (isWhole && (failure === undefined || found.faces.length > 0)) return found;
  const reason = failure?.replace(` '${model.file}'`, "") ?? "it gave no answer";
  const remedy = /OpenCASCADE support|requires OpenCASCADE/i.test(reason)
    ? "Install a Gmsh that has Open CASCADE."
    : "Check that the file is whole, or export it again.";
  return raise(invalidGeometry(`Gmsh could not read the file: ${reason}. ${remedy}`));
}
