// What the browser's bundle has in place of this folder's index: one thread, in memory that is not shared.
import { ADDRESSABLE_BYTES, serialEngine } from "../../stages/numerics/index.js";
import type * as node from "./node-engine.js";

export const machineEngine: typeof node.machineEngine = ({ onProgress } = {}) => ({
  ...serialEngine(),
  onProgress,
});

export const expectMemory: typeof node.expectMemory = () => undefined;

export const memoryLimit: typeof node.memoryLimit = () => ADDRESSABLE_BYTES;
