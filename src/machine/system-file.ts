import { readFileSync } from "node:fs";

export type ReadSystemFile = (path: string) => string;

/** A file of Linux's /proc or /sys. It is empty where there is none. */
export const systemFile: ReadSystemFile = (path) => {
  try {
    return process.platform === "linux" ? readFileSync(path, "latin1") : "";
  } catch {
    return "";
  }
};
