#!/usr/bin/env node
import { run } from "./program.js";

// A reader that has had enough, such as `head`, is no failure. A full disk is.
process.stdout.on("error", ({ code, message }: NodeJS.ErrnoException) => {
  if (code === "EPIPE") return;
  process.stderr.write(`error: The output could not be written: ${message}\n`);
  process.exit(1);
});
process.stderr.on("error", () => undefined);

process.exitCode = await run(process.argv.slice(2), { out: process.stdout, err: process.stderr });
