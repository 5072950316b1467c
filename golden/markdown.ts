type Row = readonly (string | number)[];

export const table = (header: Row, rows: readonly Row[]): string =>
  [header, header.map(() => "--:"), ...rows].map((row) => `| ${row.join(" | ")} |`).join("\n");
