export * from "./diffusion.js";
export * from "./law.js";
