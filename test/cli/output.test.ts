import { afterEach, expect, test, vi } from "vitest";
import { reportFailure } from "../../src/cli/output/failure.js";
import { withProgressBar } from "../../src/cli/output/progress.js";
import { count, figure } from "../../src/cli/output/table.js";
import { machineFailure, NefemException } from "../../stages/numerics/index.js";

function terminal(isTTY) {
  const err = { isTTY, text: "", write: (text) => (err.text += text) };
  return { err };
}

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllEnvs();
});

test("long work draws a bar while it blocks the thread, and clears it", async () => {
  vi.stubEnv("TERM", "xterm");
  vi.useFakeTimers({ toFake: ["Date"] });
  const streams = terminal(true);
  const drawn = await withProgressBar(streams, (onProgress) =>
    [0, 1000, 1000].map((wait, step) => {
      vi.setSystemTime(Date.now() + wait);
      onProgress({ phase: step < 2 ? "assemble" : "solve", fraction: step / 4 });
      return streams.err.text;
    }),
  );
  expect(drawn).toEqual([
    "",
    expect.stringMatching(/assembling.*25%/),
    expect.stringMatching(/solving.*50%/),
  ]);
  expect(streams.err.text.endsWith("\x1b[2K")).toBe(true);
});

test("there is no bar in a pipe", async () =>
  expect(await withProgressBar(terminal(false), (onProgress) => onProgress)).toBeUndefined());

test.each([
  [new NefemException(machineFailure("A worker died.")), /^error: A worker died\.\n$/],
  [new RangeError("Array buffer allocation failed"), /out of memory.*fewer divisions/],
  [new TypeError("oops"), /^error: .*oops\n.*NEFEM_DEBUG.*\n$/],
])("%s exits with 1 and no stack trace", (thrown, words) => {
  vi.stubEnv("NEFEM_DEBUG", "");
  const streams = terminal(false);
  expect([reportFailure(thrown, streams), streams.err.text]).toEqual([1, expect.stringMatching(words)]);
});

test("numbers are short and readable", () => {
  expect([0, -0, 1 / 3, -1234.56789, 1.5e-5, 12345678].map((value) => figure(value))).toEqual([
    "0",
    "0",
    "0.333333",
    "-1234.57",
    "1.5e-5",
    "1.23457e+7",
  ]);
  expect([748, 2146689].map(count)).toEqual(["748", "2,146,689"]);
});
