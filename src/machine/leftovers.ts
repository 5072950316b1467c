// Node runs a signal's listeners only between tasks, and having one switches off the signal's own effect. So they
// are there only while something would be left behind, and long computations must stay outside that time.

/** Those with which a user, a terminal or a scheduler ends a program. */
export const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"] as const;

const pending = new Set<() => void>();

function cleanAll(): void {
  for (const clean of pending) clean();
}

function onSignal(signal: NodeJS.Signals): void {
  cleanAll();
  // A program with a listener of its own decides for itself.
  if (process.listenerCount(signal) === 0) process.kill(process.pid, signal);
}

function listen(action: "prependListener" | "off"): void {
  process[action]("exit", cleanAll);
  for (const signal of SIGNALS) process[action](signal, onSignal);
}

/** Runs `work`, and then `clean`: when it ends, or at once if the process is interrupted or exits. */
export async function cleaningUp<A>(
  clean: () => void,
  work: (isInterrupted: () => boolean) => Promise<A>,
): Promise<A> {
  const release = (): void => {
    clean();
    if (pending.delete(release) && pending.size === 0) listen("off");
  };
  if (pending.size === 0) listen("prependListener");
  pending.add(release);
  try {
    return await work(() => !pending.has(release));
  } finally {
    // A signal that has just come is delivered only once the event loop has polled.
    for (let turn = 0; turn < 2; turn++) await new Promise(setImmediate);
    release();
  }
}
