import { availableParallelism, totalmem } from "node:os";
import {
  ADDRESSABLE_BYTES,
  invalidInput,
  raise,
  serialEngine,
  type Engine,
  type Progress,
} from "../../stages/numerics/index.js";
import { Pool } from "./pool.js";

export interface MachineOptions {
  /** The calling thread included. The default is one for each core, up to 16. */
  readonly threads?: number;
  /** Called on the calling thread while it works, so it must not wait for the event loop. */
  readonly onProgress?: (progress: Progress) => void;
}

/** Beyond this, memory bandwidth and the serial steps leave little to gain. */
const MOST_DEFAULT_THREADS = 16;
const MOST_THREADS = 256;
/** Of the process's memory, about this share is the kernels'. */
const KERNEL_SHARE = 0.75;

let pool: Pool | undefined;

function sharedPool(): Pool {
  // The build puts worker.js beside every bundle.
  if (!pool || pool.broken)
    pool = new Pool({ workerFile: new URL("./worker.js", import.meta.url), patienceSeconds: 20 });
  return pool;
}

function threadCount(threads: number = Math.min(availableParallelism(), MOST_DEFAULT_THREADS)): number {
  if (!Number.isInteger(threads) || threads < 1 || threads > MOST_THREADS)
    raise(invalidInput("threads", threads, `${threads} is not a whole number from 1 to ${MOST_THREADS}`));
  return threads;
}

/** The process's engine: one memory and one set of workers, which all solves use in turn. */
export function machineEngine({ threads, onProgress }: MachineOptions = {}): Engine {
  const count = threadCount(threads);
  if (typeof SharedArrayBuffer === "undefined") return { ...serialEngine(), onProgress };
  const current = sharedPool();
  const crew = count > 1 ? current.crew(count) : undefined;
  if (crew && threads !== undefined) current.start();
  return { workspace: current.workspace, crew, onProgress };
}

/** Starts a given number of threads ahead of their first use. By default they start once a mesh is known to be large. */
export const startThreads = (threads?: number): void => void machineEngine({ threads });

/** Of a solve's estimated peak, this share is all but certain to be used. */
const CERTAIN_SHARE = 0.63;

/** Lets the workers prepare the memory for a solve of this estimated size. */
export function expectMemory(bytes: number, options: MachineOptions): void {
  if (machineEngine(options).crew) sharedPool().warm(CERTAIN_SHARE * bytes);
}

/** What a solve may use: the 4 GiB of a WebAssembly memory, or less on a small machine or in a container. */
export const memoryLimit = (): number =>
  Math.min(ADDRESSABLE_BYTES, KERNEL_SHARE * Math.min(totalmem(), process.constrainedMemory() || Infinity));
