export * from "./cube.js";
export * from "./nurbs/map-net.js";
export * from "./nurbs/nurbs.js";
export * from "./solid.js";
