export interface Snippet {
  readonly language: string;
  /** The word after the language, if any. */
  readonly mark?: string;
  readonly text: string;
  readonly line: number;
}

const FENCED = /^( *)```(\S*) *(\S+)?\n([^]*?)^\1```$/gm;

export const snippetsOf = (page: string): Snippet[] =>
  [...page.matchAll(FENCED)].map(({ 1: indent, 2: language, 3: mark, 4: text, index }) => ({
    language,
    mark,
    text: text.replace(new RegExp(`^${indent}`, "gm"), ""),
    line: page.slice(0, index).split("\n").length,
  }));

/** The file that a snippet is, by a comment on its first line. */
export const fileNameOf = ({ text }: Snippet): string | undefined =>
  /^(?:#|\/\/) ([\w-]+\.\w+)\n/.exec(text)?.[1];

/** The lines of a shell snippet that run nefem or a script. */
export const commandsOf = ({ text }: Snippet): string[] =>
  text
    .replaceAll("\\\n", "")
    .split("\n")
    .map((line) => line.replace(/^npx /, ""))
    .filter((line) => /^(nefem|node) /.test(line));

const NUMBER = /-?\d[\d,]*\.?\d*(?:e[-+]?\d+)?/g;
const VARYING = /^(solver|time) /;

/** Printed text as its words and its numbers, without the lines that depend on the machine. */
export function readOutput(text: string): { words: string[]; numbers: number[] } {
  const kept = text
    .split("\n")
    .filter((line) => !VARYING.test(line))
    .join("\n");
  return {
    words: kept.replace(NUMBER, "#").trim().split(/\s+/),
    numbers: (kept.match(NUMBER) ?? []).map((number) => Number(number.replaceAll(",", ""))),
  };
}
