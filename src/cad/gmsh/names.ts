import { numberedRegions, type Region } from "../../../stages/geometry/index.js";
import { distance, norm, range } from "../../../stages/numerics/index.js";
import type { Source } from "./find-solids.js";
import type { CadText } from "./iges-text.js";
import { isSameFace } from "./origins.js";
import type { Session } from "./session.js";
import { stepBodies, withoutBodies } from "./step-bodies.js";
import { stepFaceNames, withOnlyFaces } from "./step-text.js";
import { survey, type CadFace, type CadSolid, type Survey } from "./survey.js";

/** What programs write where the user gave no name. */
const PLACEHOLDER = /^(|none|unnamed|face|shell|solid|compound|trimsrf|shapes)(\s*\(\d+\))?$/i;
const NO_PRODUCT = /^(open cascade (step|iges) (translator|processor).*|msbr|=>.*)$/i;

const isName = (name: string): boolean => !PLACEHOLDER.test(name) && !NO_PRODUCT.test(name);

/**
 * Gmsh does not pass on the names of STEP entities, and numbers shapes in its own way. So it is shown the file
 * with only some entities left, once for each binary digit of the names' numbers, and says where those are.
 */
async function namesByShowing<Shape>(
  session: Session,
  { model }: Source,
  shapes: readonly Shape[],
  named: readonly (readonly [entity: number, name: string])[],
  withOnly: (entities: ReadonlySet<number>) => string,
  isAmong: (shape: Shape, shown: Survey) => boolean,
): Promise<(string | undefined)[]> {
  const names = [undefined, ...new Set(named.map(([, name]) => name))];
  const digits = range(Math.ceil(Math.log2(names.length))).map((place) => 2 ** place);
  const numbers = shapes.map(() => 0);
  const show = async (digit: number): Promise<void> => {
    const shown = new Set(named.filter(([, name]) => names.indexOf(name) & digit).map(([id]) => id));
    const found = await survey(session.with("shown.step", withOnly(shown)), {
      file: "shown.step",
      scale: model.scale,
    });
    shapes.forEach((shape, i) => (numbers[i] += isAmong(shape, found) ? digit : 0));
  };
  await Promise.all(digits.map(show));
  return numbers.map((number) => names[number]);
}

/** Open CASCADE appends a label's subscript in brackets, even where it is 0. */
function igesName({ label }: CadFace | CadSolid, { names }: CadText): string | undefined {
  const name = label.replace(/^Shapes\/(COMPOUND\/)*|\(0\)$/g, "").trim();
  return PLACEHOLDER.test(name) ? undefined : name.replace(/~\d+~/g, (token) => names?.get(token) ?? token);
}

/** The file's names for the faces of some solids. A name that all of a solid's faces bear is the solid's, not theirs. */
export async function givenFaceNames(
  session: Session,
  source: Source,
  solids: readonly CadSolid[],
  cad: CadText,
): Promise<Map<CadFace, string | undefined>> {
  const faces = solids.flatMap((solid) => solid.faces);
  const given =
    source.model.file === "part.iges"
      ? faces.map((face) => igesName(face, cad))
      : await namesByShowing(
          session,
          source,
          solids.flatMap((solid) => solid.faces.map((face) => ({ face, diagonal: norm(solid.extent) }))),
          [...stepFaceNames(cad.text)].filter(([, name]) => !PLACEHOLDER.test(name)),
          (shown) => withOnlyFaces(cad.text, shown),
          ({ face, diagonal }, shown) => shown.faces.some((other) => isSameFace(face, other, diagonal)),
        );
  const names = new Map(faces.map((face, i) => [face, given[i]]));
  for (const solid of solids)
    if (solid.faces.length > 1 && new Set(solid.faces.map((face) => names.get(face))).size === 1)
      for (const face of solid.faces) names.delete(face);
  return names;
}

const isSameSolid = (a: CadSolid, b: CadSolid): boolean =>
  distance(a.centroid, b.centroid) + distance(a.extent, b.extent) <= 1e-9 * norm(a.extent) &&
  Math.abs(a.volume - b.volume) <= 1e-9 * a.volume;

/** A region for each solid of the file: in STEP it bears its product's name, or its own where that has several. */
export async function nameSolids(session: Session, source: Source, cad: CadText): Promise<Region[]> {
  const { model, solids } = source;
  if (model.file === "part.iges") {
    const names = solids.map((solid) =>
      igesName(solid, cad)
        ?.split("/")
        .findLast(isName)
        ?.replace(/\(0\)$/, ""),
    );
    return numberedRegions(names);
  }
  const bodies = stepBodies(cad.text);
  const named = bodies.flatMap(({ entity, name, product, isOneOfSeveral }) => {
    const called = (isOneOfSeveral ? [name, product] : [product, name]).find(isName);
    return called === undefined ? [] : [[entity, called] as const];
  });
  if (bodies.length === 1 && !model.shells) return numberedRegions(solids.map(() => named.at(0)?.[1]));
  return numberedRegions(
    await namesByShowing(
      session,
      source,
      solids,
      named,
      (shown) =>
        withoutBodies(cad.text, new Set(bodies.map(({ entity }) => entity).filter((id) => !shown.has(id)))),
      (solid, shown) => shown.solids.some((other) => isSameSolid(solid, other)),
    ),
  );
}
