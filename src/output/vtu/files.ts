import { endianness } from "node:os";
import type { Result } from "../../../stages/numerics/index.js";
import { escapeMarkup } from "../markup.js";
import type { Results } from "../results.js";
import { writeWhole } from "../write-whole.js";
import { dataArrays, type ArrayHeading } from "./arrays.js";
import { encodeArray } from "./encode.js";
import { pieceOf, type PieceOptions, type VtuOptions } from "./piece.js";
import { pointValues } from "./points.js";

/** What an index must say of its pieces. It is plain JSON, so it can pass between processes. */
export type VtuArrays = readonly ArrayHeading[];

/** Each section, with the arrays that a viewer shows first. */
const SECTIONS = { PointData: ' Scalars="u"', CellData: ' Vectors="flux"', Points: "", Cells: "" };

/** Version 2.1 and later tell a reader that Lagrange hexahedra have the node order of VTK 9. meshio knows only 1.0. */
const opening = (type: string, version: string = "2.2"): string =>
  `<?xml version="1.0" encoding="UTF-8"?>\n<VTKFile type="${type}" version="${version}" ` +
  `byte_order="${endianness() === "LE" ? "Little" : "Big"}Endian" header_type="UInt64" compressor="vtkZLibDataCompressor">\n`;

const attributes = ({ type, name, components }: ArrayHeading): string =>
  `type="${type}" Name="${name}"${components ? ` NumberOfComponents="${components}"` : ""}`;

async function* vtuText(results: Results, options: PieceOptions): AsyncGenerator<string> {
  const piece = pieceOf(results.solution, options);
  const { layer, cuts } = piece;
  const at = pointValues(piece);
  const arrays = dataArrays(results);
  yield `${opening("UnstructuredGrid", options.plainCells ? "1.0" : "2.2")}<UnstructuredGrid>\n`;
  yield `<Piece NumberOfPoints="${layer.pointCount}" NumberOfCells="${cuts ** 3 * layer.kinds.length}">\n`;
  for (const [section, shown] of Object.entries(SECTIONS)) {
    yield `<${section}${shown}>\n`;
    for (const array of arrays.filter((array) => array.section === section)) {
      yield `<DataArray ${attributes(array)} format="binary">\n`;
      yield* encodeArray(array.values(piece, at));
      yield "\n</DataArray>\n";
    }
    yield `</${section}>\n`;
  }
  yield "</Piece>\n</UnstructuredGrid>\n</VTKFile>\n";
}

/** A VTK unstructured grid of a solution on a mesh, or on a part of one. */
export async function* vtuContent(results: Results, options: PieceOptions = {}): AsyncGenerator<Uint8Array> {
  for await (const text of vtuText(results, options)) yield Buffer.from(text, "latin1");
}

/** Writes a solution for ParaView, whole or not at all. */
export const writeVtu = (
  path: string,
  results: Results,
  { plainCells }: VtuOptions = {},
): Promise<Result<void>> => writeWhole([{ path, content: vtuContent(results, { plainCells }) }]);

export const vtuArrays = (results: Results): VtuArrays =>
  dataArrays(results).map(({ values, ...heading }) => heading);

/** The index of a mesh's parts. The pieces' paths are relative to it. */
export function pvtuContent(arrays: VtuArrays, pieces: readonly string[]): string {
  const sections = Object.entries(SECTIONS)
    .filter(([section]) => section !== "Cells")
    .flatMap(([section, shown]) => [
      `<P${section}${shown}>`,
      ...arrays
        .filter((array) => array.section === section)
        .map((array) => `<PDataArray ${attributes(array)}/>`),
      `</P${section}>`,
    ]);
  return [
    `${opening("PUnstructuredGrid")}<PUnstructuredGrid GhostLevel="0">`,
    ...sections,
    ...pieces.map((path) => `<Piece Source="${escapeMarkup(path)}"/>`),
    "</PUnstructuredGrid>\n</VTKFile>\n",
  ].join("\n");
}
