import { loadGrids, type Layout, type LoadedMesh } from "../hybrid-mesh/index.js";
import type { Machine } from "../numerics/index.js";
import type { Scene } from "./batches.js";

/** The scene whose given field and test functions are both laid out like this. */
export function sceneOn(machine: Machine, loaded: LoadedMesh, layout: Layout = loaded.mesh): Scene {
  const gridAt = layout.grids === loaded.mesh.grids ? loaded.gridAt : loadGrids(machine, layout);
  const space = { layout, grids: gridAt(0) };
  return { mesh: loaded.mesh, gridAt: loaded.gridAt, geometry: loaded.geometry, given: space, tested: space };
}
