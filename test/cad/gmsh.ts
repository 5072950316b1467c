import { execFileSync, spawnSync } from "node:child_process";
import { join } from "node:path";
import { hybridMesh } from "../../stages/hybrid-mesh/index.js";
import { insertKnots } from "../../stages/knot-insertion/index.js";
import { orThrow } from "../../stages/numerics/index.js";
import { requires } from "../support/programs.js";

const GMSH = process.env.NEFEM_GMSH || "gmsh";

export const needsGmsh = () => requires("Gmsh", spawnSync(GMSH, ["-version"]).error === undefined);

/** Has Gmsh build and save a model in a scratch folder. */
export const maker =
  ({ folder, write }) =>
  (name, script) => {
    const geo = write("make.geo", `SetFactory("OpenCASCADE");\n${script}\nSave "${name}";\n`);
    execFileSync(GMSH, [geo, "-parse_and_exit", "-v", "1"], { stdio: "ignore" });
    return join(folder, name);
  };

/** The number of cells of the solid's mesh; throws if it folds. */
export function cellCount(solid, divisions) {
  const { cells } = orThrow(hybridMesh()(orThrow(insertKnots({ divisions })(solid))));
  return cells.interior + cells.enhanced;
}
