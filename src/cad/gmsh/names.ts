import { distance, norm } from "../../../stages/numerics/index.js";
import { faceNames } from "../face-names.js";
import type { Part } from "./find-part.js";
import type { CadText } from "./iges-text.js";
import type { Session } from "./session.js";
import { stepFaceNames, withOnlyFaces } from "./step-text.js";
import { survey, type CadFace } from "./survey.js";

/** What programs write where the user gave no name. */
const PLACEHOLDER = /^(|none|unnamed|face|shell|solid|compound|trimsrf|shapes)(\s*\(\d+\))?$/i;
/** Sewing changes a face's centroid and area by less than this share. */
const SAME_FACE = 1e-3;

/**
 * Gmsh does not pass on the names of STEP faces, and numbers faces in its own way. So it is shown the file
 * with only some faces left, once for each binary digit of the names' numbers, and says where those faces are.
 */
async function stepNames(session: Session, part: Part, text: string): Promise<(string | undefined)[]> {
  const named = [...stepFaceNames(text)].filter(([, name]) => !PLACEHOLDER.test(name));
  const names = [undefined, ...new Set(named.map(([, name]) => name))];
  const numbers = part.faces.map(() => 0);
  const same = (a: CadFace, b: CadFace): boolean =>
    distance(a.centroid, b.centroid) <= SAME_FACE * Math.min(Math.sqrt(a.area), norm(part.extent) / 10) &&
    Math.abs(a.area - b.area) <= SAME_FACE * a.area;
  for (let digit = 1; digit < names.length; digit *= 2) {
    const shown = new Set(named.filter(([, name]) => names.indexOf(name) & digit).map(([id]) => id));
    session.write("faces.step", withOnlyFaces(text, shown));
    const { faces } = await survey(session, { file: "faces.step", scale: part.model.scale });
    part.faces.forEach((face, i) => (numbers[i] += faces.some((other) => same(face, other)) ? digit : 0));
  }
  return numbers.map((number) => names[number]);
}

/** Open CASCADE appends a label's subscript in brackets, even where it is 0. */
function igesName({ label }: CadFace, { names }: CadText): string | undefined {
  const name = label.replace(/^Shapes\/(COMPOUND\/)*|\(0\)$/g, "").trim();
  return PLACEHOLDER.test(name) ? undefined : name.replace(/~\d+~/g, (token) => names?.get(token) ?? token);
}

/** The name of each of the part's faces, by its tag. A name that all of them bear is the part's, not theirs. */
export async function nameFaces(session: Session, part: Part, source: CadText): Promise<Map<number, string>> {
  const given =
    part.model.file === "part.iges"
      ? part.faces.map((face) => igesName(face, source))
      : await stepNames(session, part, source.text);
  const shared = given.length > 1 && new Set(given).size === 1;
  const names = faceNames(given.map((name) => (shared ? undefined : name)));
  return new Map(part.faces.map(({ tag }, i) => [tag, names[i]]));
}
