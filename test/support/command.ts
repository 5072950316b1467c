import { execFile } from "node:child_process";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** The built command. `npm test` builds it first. */
export const COMMAND = `${ROOT}dist/nefem.js`;

/** Runs a program to its end, whatever its exit status. */
export const execute = (program, args, options = {}) =>
  new Promise((resolve) =>
    execFile(program, args, { maxBuffer: 2 ** 26, ...options }, (error, stdout, stderr) =>
      resolve({ status: error ? error.code : 0, stdout, stderr }),
    ),
  );

export const nefem = (...args) => execute(process.execPath, [COMMAND, ...args.map(String)]);
