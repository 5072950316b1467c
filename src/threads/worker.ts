import { workerData } from "node:worker_threads";
import { instantiateProgram } from "../../stages/fields/index.js";
import { instantiateKernels, PAGE_BYTES } from "../../stages/numerics/index.js";
import {
  ACTIVE,
  Control,
  FAILED,
  SERIAL,
  TO_WARM,
  UNCLAIMED,
  WARMED,
  type PostedJob,
  type WorkerSetup,
} from "./control.js";

const { module, memory, control: buffer, thread } = workerData as WorkerSetup;
const control = new Control(buffer);
const kernels = instantiateKernels(module, memory);
const exported = Object.values(kernels.exports);

let job: PostedJob | undefined;
let [serial, programSerial] = [0, 0];

function currentJob(): PostedJob {
  const posted = Atomics.load(control.words, SERIAL);
  if (job && serial === posted) return job;
  [job, serial] = [control.read(), posted];
  if (memory.buffer.byteLength < job.bytes) memory.grow(0);
  if (job.program && job.programSerial !== programSerial) {
    kernels.evaluate = instantiateProgram(
      new Uint8Array(memory.buffer, job.program.address, job.program.length),
      memory,
    );
    ({ programSerial } = job);
  }
  return job;
}

const SYSTEM_PAGE_BYTES = 4096;

/** The first touch of a page can cost more than all the arithmetic on it; this pays while the caller works alone. */
function warmPage(): boolean {
  if (Atomics.load(control.words, WARMED) >= Atomics.load(control.words, TO_WARM)) return false;
  const start = Atomics.add(control.words, WARMED, 1) * PAGE_BYTES;
  if (memory.buffer.byteLength < start + PAGE_BYTES) memory.grow(0);
  const words = new Int32Array(memory.buffer).subarray(start / 4, (start + PAGE_BYTES) / 4);
  // Adding zero atomically cannot undo what another thread writes.
  for (let word = 0; word < words.length; word += SYSTEM_PAGE_BYTES / 4) Atomics.add(words, word, 0);
  return true;
}

for (;;) {
  const active = Atomics.load(control.words, ACTIVE);
  if (thread >= active) {
    Atomics.wait(control.words, ACTIVE, active);
    continue;
  }
  const left = control.claim();
  if (left === 0) {
    if (!warmPage()) control.awaitChange(UNCLAIMED, 0);
    continue;
  }
  try {
    const { kernel, tasks, scratch, scratchBytes, operands } = currentJob();
    exported[kernel](tasks - left, scratch + thread * scratchBytes, ...operands);
  } catch {
    Atomics.store(control.words, FAILED, 1);
  }
  control.finish();
}
