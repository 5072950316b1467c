import { workerData } from "node:worker_threads";
import { instantiateProgram } from "../../stages/fields/index.js";
import { instantiateKernels } from "../../stages/numerics/index.js";
import { ACTIVE, Control, FAILED, SERIAL, UNCLAIMED, type PostedJob, type WorkerSetup } from "./control.js";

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

for (;;) {
  const active = Atomics.load(control.words, ACTIVE);
  if (thread >= active) {
    Atomics.wait(control.words, ACTIVE, active);
    continue;
  }
  const left = control.claim();
  if (left === 0) {
    control.awaitChange(UNCLAIMED, 0);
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
