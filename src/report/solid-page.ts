import { describeSolid, type FaceDescription, type Solid } from "../../stages/geometry/index.js";
import { count, figure, point } from "../text/figures.js";
import { note, section, table, tags, type Part } from "./html.js";
import { solidLattices } from "./lattices.js";
import { packScene } from "./pack-scene.js";
import { page } from "./page.js";
import { faceColour } from "./scene.js";

const faceRow = ({ name, planar, centroid, area }: FaceDescription, face: number): Part[] => [
  tags`<span class="swatch" style="background: ${faceColour(face)}"></span><button>${name}</button>`,
  planar ? "planar" : "curved",
  point(centroid),
  figure(area),
];

export function solidPage(solid: Solid, title: string): string {
  const { volume, area, deviation, faces } = describeSolid(solid);
  return page({
    title,
    subtitle: "The solid and its named faces",
    headline: {
      Faces: count(faces.length),
      Volume: figure(volume),
      Area: figure(area),
      Blocks: count(solid.blocks.length),
      Surfaces: deviation === 0 ? "exact" : `within ${figure(deviation, 2)}`,
    },
    scene: packScene(solidLattices(solid)),
    sections: section(
      "Faces",
      table("faces", ["Face", "Shape", "Centroid", "Area"], faces.map(faceRow), 3),
      note('Use these names in a problem\'s boundary entries, after "on". Click a row to find its face.'),
    ),
  });
}
