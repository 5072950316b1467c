import type { GmshMesh, MeshElement } from "./mesh.js";
import type { Reading } from "./sections.js";

/** Gmsh can give each partition's share of a physical surface a group of its own, under this name. */
const SHARE_OF_GROUP = /^_part\{([\d,]+)\}_physical\{(\d+)\}_dim\{2\}$/;

/** The mesh as it was before it was partitioned, as far as the file tells, since faces are named from that. */
export function unpartitioned({ elements, surfaceNames, parents }: Reading): GmshMesh {
  const shares = new Map(
    [...surfaceNames].flatMap(([tag, name]) => {
      const [, partitions, group] = SHARE_OF_GROUP.exec(name) ?? [];
      return group ? [[tag, { isCut: partitions.includes(","), group: Number(group) }]] : [];
    }),
  );
  if (parents.size + shares.size === 0) return { elements, surfaceNames };
  const restored = (element: MeshElement): MeshElement[] => {
    if (element.type.dimension !== 2) return [element];
    const parent = parents.get(element.entity);
    // A cut between partitions is no surface of the model, and bears the groups of the volume that it cuts.
    if (parent?.dimension === 3 || element.groups.some((tag) => shares.get(tag)?.isCut)) return [];
    const groups = new Set(element.groups.map((tag) => shares.get(tag)?.group ?? tag).filter(Boolean));
    return [{ ...element, entity: parent?.tag ?? 0, groups: [...groups] }];
  };
  return { elements: elements.flatMap(restored).sort((a, b) => a.tag - b.tag), surfaceNames };
}
