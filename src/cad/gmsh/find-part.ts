import { invalidGeometry, norm, raise, showNumber } from "../../../stages/numerics/index.js";
import { pickSolid, showExtent } from "../pick-solid.js";
import type { Session } from "./session.js";
import { survey, type CadSolid, type Model } from "./survey.js";

/** The solid to mesh. */
export interface Part extends CadSolid {
  readonly model: Model;
  /** Sewing puts all closed shells in one solid, so there `solid` picks among the bodies of the mesh. */
  readonly body?: number;
}

/** The gaps to sew across, in turn, as shares of the part's diagonal. */
const GAPS = [1e-6, 1e-5, 1e-4, 1e-3];

const describe = ({ extent, volume }: CadSolid): string =>
  `${showExtent(extent)}, volume ${showNumber(volume)}`;

/** The file's solid, or else the one that its loose faces enclose. */
export async function findPart(session: Session, model: Model, solid: number | undefined): Promise<Part> {
  const { solids, faces, extent } = await survey(session, model);
  if (solids.length > 0) return { ...pickSolid(solids, solid, describe), model };
  if (faces.length === 0)
    raise(
      invalidGeometry(
        "The file has no solid and no faces, so there is no volume. Export the part as a solid; if it is an assembly that refers to other files, export it as one file.",
      ),
    );
  for (const gap of GAPS) {
    const sewn = { ...model, sewing: gap * norm(extent) };
    const closed = (await survey(session, sewn)).solids.filter(
      ({ openLength }) => openLength < 10 * sewn.sewing,
    );
    if (closed.length === 1) return { ...closed[0], model: sewn, body: solid };
    if (closed.length > 1) return { ...pickSolid(closed, solid, describe), model: sewn };
  }
  const widest = showNumber(GAPS[GAPS.length - 1] * norm(extent));
  const fault = `The file has no solid, and its ${faces.length === 1 ? "one face encloses" : `${faces.length} faces enclose`} no volume, even when sewn across gaps of ${widest}.`;
  return raise(invalidGeometry(`${fault} Close the surface in your CAD program, and export it as a solid.`));
}
