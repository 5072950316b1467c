import { BufferAttribute, BufferGeometry } from "three";

/** The face of a triangle that lies on the cut. */
export const NO_FACE = -1;
/** That of one on an interface, which a hidden region has laid bare. */
export const BARED = -2;

/** Gathers triangles whose corners are points of a model. */
export class Triangles {
  private readonly position: number[] = [];
  private readonly value: number[] = [];
  private readonly cell: number[] = [];
  private readonly face: number[] = [];
  private readonly point: number[] = [];

  add(face: number, ...corners: readonly (readonly number[])[]): void {
    for (const [x, y, z, value, i, j, k, point] of corners) {
      this.position.push(x, y, z);
      this.value.push(value);
      this.cell.push(i, j, k);
      this.face.push(face);
      this.point.push(point);
    }
  }

  geometry(): BufferGeometry {
    const geometry = new BufferGeometry();
    for (const [name, width] of [
      ["position", 3],
      ["value", 1],
      ["cell", 3],
      ["face", 1],
      ["point", 1],
    ] as const)
      geometry.setAttribute(name, new BufferAttribute(Float32Array.from(this[name]), width));
    return geometry;
  }
}
