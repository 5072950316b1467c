export * from "./node-engine.js";
