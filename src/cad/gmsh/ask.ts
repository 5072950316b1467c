import type { Session } from "./session.js";

/** What a script printed, by the first word of each line, and what it saved as "saved.brep". */
export interface Answer {
  readonly lines: (kind: string) => string[];
  readonly rows: (kind: string) => number[][];
  readonly brep: string;
  /** Whether the script ran to its end. */
  readonly isWhole: boolean;
  readonly failure?: string;
}

export const ANSWER = "answer.txt";

/** The statement that prints a row of numbers. */
export const print = (kind: string, ...values: readonly (string | number)[]): string =>
  `Printf("${kind}${" %.17g".repeat(values.length)}", ${values.join(", ")}) >> "${ANSWER}";`;

export async function ask(session: Session, script: string): Promise<Answer> {
  const { failure, outputs } = await session.run(`${script}\n${print("end", 0)}\n`, [ANSWER, "saved.brep"]);
  const [text, brep] = outputs.map((bytes) => new TextDecoder().decode(bytes));
  const lines = (kind: string): string[] =>
    [...text.matchAll(new RegExp(`^${kind} (.*)`, "gm"))].map((match) => match[1]);
  const rows = (kind: string): number[][] => lines(kind).map((line) => line.split(" ").map(Number));
  return { lines, rows, brep, isWhole: lines("end").length > 0, failure };
}
