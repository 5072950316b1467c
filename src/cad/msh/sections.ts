import type { Point } from "../../../stages/numerics/index.js";
import { repeat, type Cursor, type Fields } from "./cursor.js";
import { ELEMENT_TYPES, type ElementType } from "./element-types.js";
import type { MeshElement } from "./mesh.js";

/** What the sections read so far have said. */
export interface Reading {
  readonly cursor: Cursor;
  readonly fields: Fields;
  readonly nodes: Map<number, Point>;
  readonly elements: MeshElement[];
  readonly surfaceNames: Map<number, string>;
  readonly volumeNames: Map<number, string>;
  /** The physical groups of each surface, and of each volume. */
  readonly surfaceGroups: Map<number, readonly number[]>;
  readonly volumeGroups: Map<number, readonly number[]>;
  /** For each surface of a partition, the surface or volume of the model that it lies in. */
  readonly parents: Map<number, { readonly dimension: number; readonly tag: number }>;
}

export type Sections = ReadonlyMap<string, (reading: Reading) => void>;

const point = ({ real }: Fields): Point => [real(), real(), real()];

const typeOf = ({ cursor }: Reading, number: number): ElementType =>
  ELEMENT_TYPES.get(number) ??
  cursor.refuse(
    `Elements of type ${number} are not known. Mesh with tetrahedra, prisms or hexahedra.`,
    number,
  );

function addElement(reading: Reading, element: Omit<MeshElement, "points">): void {
  const points = element.nodes.map(
    (node) =>
      reading.nodes.get(node) ??
      reading.cursor.damaged(`An element uses node ${node}, which is not listed.`, node),
  );
  reading.elements.push({ ...element, points });
}

/** A count on a line of its own, which is text even in a binary file. */
function countLine({ cursor, fields }: Reading): number {
  const count = cursor.text.size();
  if (fields !== cursor.text) cursor.restOfLine();
  return count;
}

function physicalNames({ cursor, surfaceNames, volumeNames }: Reading): void {
  repeat(cursor.text.size(), () => {
    const [dimension, tag] = [cursor.text.int(), cursor.text.int()];
    const name = cursor
      .restOfLine()
      .replace(/^"(.*)"$/, "$1")
      .trim();
    if (dimension >= 2 && name !== "") (dimension === 2 ? surfaceNames : volumeNames).set(tag, name);
  });
}

const nodes2 =
  (parametric: boolean) =>
  (reading: Reading): void => {
    const { fields, nodes } = reading;
    repeat(countLine(reading), () => {
      nodes.set(fields.int(), point(fields));
      if (!parametric) return;
      const [dimension] = repeat(2, fields.int);
      repeat(dimension % 3, fields.real);
    });
  };

function elements2(reading: Reading): void {
  const { cursor, fields } = reading;
  const read = (tag: number, type: ElementType, tagCount: number): void => {
    const [group = 0, entity = 0] = repeat(tagCount, fields.int);
    addElement(reading, {
      tag,
      type,
      entity,
      groups: group ? [Math.abs(group)] : [],
      nodes: repeat(type.nodeCount, fields.int),
    });
  };
  for (let left = countLine(reading); left > 0;) {
    const header = repeat(3, fields.int);
    if (fields === cursor.text) {
      read(header[0], typeOf(reading, header[1]), header[2]);
      left--;
    } else left -= repeat(header[1], () => read(fields.int(), typeOf(reading, header[0]), header[2])).length;
  }
}

const entities4 =
  (partitioned: boolean) =>
  ({ fields, surfaceGroups, volumeGroups, parents }: Reading): void => {
    const list = (): number[] => repeat(fields.size(), fields.int);
    if (partitioned) {
      fields.size();
      repeat(2 * fields.size(), fields.int);
    }
    repeat(4, fields.size).forEach((count, dimension) =>
      repeat(count, () => {
        const tag = fields.int();
        if (partitioned) {
          const parent = { dimension: fields.int(), tag: fields.int() };
          if (dimension === 2) parents.set(tag, parent);
          list();
        }
        repeat(dimension === 0 ? 3 : 6, fields.real);
        const groups = list().map(Math.abs);
        if (dimension > 0) list();
        if (dimension >= 2) (dimension === 2 ? surfaceGroups : volumeGroups).set(tag, groups);
      }),
    );
  };

function nodes4({ fields, nodes }: Reading): void {
  const [blocks] = repeat(4, fields.size);
  repeat(blocks, () => {
    const [dimension, , parametric] = repeat(3, fields.int);
    for (const tag of repeat(fields.size(), fields.size)) {
      nodes.set(tag, point(fields));
      if (parametric) repeat(dimension % 3, fields.real);
    }
  });
}

function elements4(reading: Reading): void {
  const { fields, surfaceGroups, volumeGroups } = reading;
  const [blocks] = repeat(4, fields.size);
  repeat(blocks, () => {
    const [dimension, entity, number] = repeat(3, fields.int);
    const type = typeOf(reading, number);
    const groups = (dimension >= 2 && (dimension === 2 ? surfaceGroups : volumeGroups).get(entity)) || [];
    repeat(fields.size(), () => {
      const tag = fields.size();
      addElement(reading, { tag, type, entity, groups, nodes: repeat(type.nodeCount, fields.size) });
    });
  });
}

export const VERSION_2: Sections = new Map([
  ["PhysicalNames", physicalNames],
  ["Nodes", nodes2(false)],
  ["ParametricNodes", nodes2(true)],
  ["Elements", elements2],
]);

export const VERSION_4: Sections = new Map([
  ["PhysicalNames", physicalNames],
  ["Entities", entities4(false)],
  ["PartitionedEntities", entities4(true)],
  ["Nodes", nodes4],
  ["Elements", elements4],
]);
