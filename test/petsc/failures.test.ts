import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { launcherFailure } from "../../src/petsc/failure.js";
import { outputPaths, solveWithPetsc } from "../../src/petsc/index.js";
import { wordsOf } from "../../src/petsc/words.js";
import { COMMAND, nefem } from "../support/command.js";
import { errorOf } from "../support/results.js";
import { scratchFolder } from "../support/scratch.js";
import { needsPetsc, processesWith } from "./support.js";

const { folder, write } = scratchFolder();
const BOX = { geometry: { shape: "box", size: [1, 1, 1] }, mesh: { divisions: 6 }, exact: "x*y*exp(z)" };
const box = write("box.json", BOX);
const ENDLESS = [
  "--petsc-options",
  "-ksp_type richardson -ksp_richardson_scale 1e-12 -pc_type none -ksp_max_it 1000000000 -ksp_monitor",
];

/** Starts a run on two ranks over an earlier output file, which its end must leave alone, and nothing else behind. */
function start(problem, ...args) {
  const own = mkdtempSync(join(folder, "run-"));
  const out = join(own, "u.pvtu");
  writeFileSync(out, "earlier");
  const options = ["--json", "--backend", "petsc", "--ranks", "2", "--work-dir", own, "--out", out];
  const child = spawn(process.execPath, [COMMAND, "solve", problem, ...options, ...args]);
  const printed = { stdout: "", stderr: "" };
  for (const name of Object.keys(printed)) child[name].on("data", (text) => (printed[name] += text));
  const ranks = () => processesWith(join(own, "nefem-ranks-"));
  const ended = once(child, "close").then(async ([status, signal]) => {
    await vi.waitFor(() => expect(ranks()).toEqual([]), { timeout: 60_000 });
    expect([readFileSync(out, "utf8"), printed.stdout]).toEqual(["earlier", ""]);
    if (signal !== "SIGKILL") expect(readdirSync(own)).toEqual(["u.pvtu"]);
    return { status, signal, stderr: printed.stderr };
  });
  return { child, ranks, ended, iterating: once(child.stderr, "data") };
}

describe("a run that goes wrong ends cleanly", () => {
  needsPetsc();

  test("bad input that only the last rank sees keeps its place and status", async () => {
    const path = write("half.json", { ...BOX, equation: { source: "sqrt(0.9 - z)" } });
    expect(await start(path).ended).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/half.json:\d+: equation.source/),
    });
  });

  test("a solve that diverges gives PETSc's reason", async () => {
    const { ended } = start(
      box,
      "--petsc-options",
      "-ksp_type richardson -ksp_richardson_scale 100 -pc_type jacobi",
    );
    expect(await ended).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("did not converge (PETSc: DIVERGED_DTOL)"),
    });
  });

  test("an option that PETSc refuses is bad usage", async () => {
    const { ended } = start(box, "--petsc-options", "-pc_type nonsense");
    expect(await ended).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/^error: --petsc-options[^]*nonsense/),
    });
  });

  test.each([
    ["Node process", /rank\.js/, /Node process of rank \d was killed by SIGKILL/],
    ["driver", /^(?!.*mpiexec).*main\.py/, /mpiexec ended with status[^]*signal 9/],
  ])("a rank's %s is killed", async (_, command, cause) => {
    const { ranks, ended, iterating } = start(box, ...ENDLESS);
    await iterating;
    process.kill(ranks().findLast((found) => command.test(found.command)).pid, "SIGKILL");
    expect(await ended).toMatchObject({ status: 1, stderr: expect.stringMatching(cause) });
  });

  test.each(["SIGINT", "SIGKILL"])("%s to nefem ends every rank", async (signal) => {
    const { child, ended, iterating } = start(box, ...ENDLESS);
    await iterating;
    child.kill(signal);
    expect(await ended).toMatchObject({ signal });
  });

  test("a missing launcher says what to install", async () => {
    const { ended } = start(box, "--launcher", join(folder, "mpiexec"));
    expect(await ended).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/needs MPI[^]*openmpi-bin/),
    });
  });
});

describe("before any rank starts", () => {
  test.each([
    [["--ranks", 2], 2, /--ranks is for the PETSc backend/],
    [["--backend", "petsc", "--report", join(folder, "r.html")], 2, /--report[^]*no rank holds/],
    [["--backend", "petsc", "--python", join(folder, "python")], 1, /python: not found[^]*python3-petsc4py/],
  ])("the command refuses %j", async (args, status, message) =>
    expect(await nefem("solve", box, ...args)).toEqual({
      status,
      stdout: "",
      stderr: expect.stringMatching(message),
    }),
  );

  test.each([
    [{ boundary: [{ on: "all", dirichlet: () => 1 }] }, {}, "boundary[0].dirichlet", /function/],
    [{}, { ranks: 1.5 }, "ranks", /whole number/],
    [{}, { launcher: " " }, "--launcher", /empty/],
    [{}, { petscOptions: "-a 'b" }, "--petsc-options", /not closed/],
    [{}, { out: "u.csv" }, "--out", /\.pvtu/],
  ])("a script is refused %j %j", async (change, options, place, message) =>
    expect(errorOf(await solveWithPetsc({ ...BOX, ...change }, options))).toMatchObject({
      place,
      message: expect.stringMatching(message),
    }),
  );
});

test("words are split at spaces outside quotes, and nothing is expanded", () =>
  expect(wordsOf(` "/a b/srun" --x='1 "2"' $HOME;* `, "")).toEqual(["/a b/srun", '--x=1 "2"', "$HOME;*"]));

test("a .vtu name stands for its .pvtu", () =>
  expect(outputPaths("a/u.vtu", 2)).toEqual(["a/u.pvtu", "a/u_0.vtu", "a/u_1.vtu"]));

test("a launcher's long complaint keeps its beginning and its end", () => {
  const said = Array.from({ length: 40 }, (_, n) => `line ${n}\n-----\n`).join("");
  expect(launcherFailure("srun", "ended", said).message).toMatch(
    /^srun ended.*\n(line \d\n){6}…\n(line 3\d\n){5}line 39$/,
  );
});
