// A problem file to start from. What comes from the user's file is written as JSON, which YAML reads as text.
import { describeSolid, type Solid } from "../../stages/geometry/index.js";
import { figure } from "../text/figures.js";
import type { GeometryFile } from "./geometry.js";

/** Steel in still air, with the power that warms it by about this many kelvin. */
const [CONDUCTIVITY, FILM, AIR, RISE] = [45, 10, 20, 40];
/** On a part of more blocks, the default accuracy would keep a newcomer waiting. */
const MANY_BLOCKS = 2500;
const METRES: Readonly<Record<string, number>> = { m: 1, cm: 0.01, mm: 0.001, in: 0.0254 };

/** JSON leaves some characters raw at which YAML ends a line, or which it forbids. */
const quoted = (value: unknown): string =>
  JSON.stringify(value).replace(
    /[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]|\p{Bidi_Control}/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );

const named = (name: string): string =>
  /^(face|solid|boundary|subdomain)\d+$/.test(name) ? name : quoted(name);

function commented(title: string, rows: readonly (readonly string[])[]): string[] {
  const widths = rows[0]?.map((_, k) => Math.max(...rows.map((row) => row[k].length))) ?? [];
  const lines = rows.map(
    (row) =>
      `#   ${row
        .map((cell, k) => cell.padEnd(widths[k]))
        .join("  ")
        .trimEnd()}`,
  );
  return rows.length > 0 ? ["", `# ${title}`, ...lines] : [];
}

export function heatStarter(geometry: GeometryFile, solid: Solid): string {
  const { unit, bounds, area, faces, groups = [], regions = [] } = describeSolid(solid);
  const point = (at: readonly number[]): string => `(${at.map((x) => figure(x, 4)).join(", ")})`;
  const metres = METRES[unit ?? "m"] ?? 1;
  const [conductivity, film] = [CONDUCTIVITY * metres, FILM * metres ** 2].map((value) =>
    Number(value.toPrecision(4)),
  );
  const [heated] = faces.toSorted((a, b) => Number(b.planar) - Number(a.planar) || b.area - a.area);
  const cooling = "film: { coefficient: film, ambient: air }";
  const length = unit ?? "length";
  const settings = Object.entries(geometry).map(
    ([key, value]) =>
      `${key}: ${/^(unit|solid)$/.test(key) && /^(all|mm|cm|m|in)$/.test(String(value)) ? String(value) : quoted(value)}`,
  );
  return [
    "# Steady heat: one face takes in a power, and all of them pass it to the air. Change what differs.",
    unit === undefined
      ? '# The file states no unit, and the data below are for metres. For millimetres, add "scale: 0.001" beside the file.'
      : `# Lengths are in ${unit}, powers in W and temperatures in °C.`,
    `# The solid reaches from ${point(bounds[0])} to ${point(bounds[1])}.`,
    `geometry: { ${settings.join(", ")} }`,
    "parameters:",
    `  power: ${Number((RISE * film * area).toPrecision(1))} # W`,
    `  film: ${film} # W/(${length}²·K), for still air`,
    `  air: ${AIR} # °C`,
    ...(solid.blocks.length > MANY_BLOCKS
      ? [
          "# A first look. The accuracy is that of the gradient, and temperatures are far better. 0.05 takes minutes.",
          "mesh: { adapt: true, accuracy: 0.15 }",
        ]
      : ["mesh: { adapt: true }"]),
    `equation: { diffusion: ${conductivity} } # W/(${length}·K), for steel`,
    ...(regions.length > 1
      ? [
          "# regions:",
          `#   - { in: ${named(regions[0].name)}, diffusion: ${Number((200 * metres).toPrecision(4))} }`,
        ]
      : []),
    "boundary: # The first entry that selects a face wins.",
    `  - { on: ${named(heated.name)}, power: power, ${cooling} }`,
    ...(faces.length > 1 ? [`  - { on: all, ${cooling} }`] : []),
    ...commented(
      'Regions, for "in":',
      regions.map(({ name, volume }) => [named(name), `volume ${figure(volume, 4)}`]),
    ),
    ...commented(
      'Faces, for "on". To see them, run "nefem inspect" on this file with "--report faces.html".',
      faces.map((face) => [
        named(face.name),
        face.planar ? "planar" : "curved",
        `area ${figure(face.area, 4)}`,
        `around ${point(face.centroid)}`,
      ]),
    ),
    ...commented(
      'Groups, also for "on":',
      groups.map(({ name }) => [named(name)]),
    ),
    "",
  ].join("\n");
}
