// IGES is records of 80 bytes, in no stated code page. Open CASCADE counts bytes and drops some names beyond ASCII,
// so it is given ASCII alone, with a token in the place of each such name.
import { decodeBytewise } from "../../text/decode.js";

/** A CAD file as Gmsh is to see it. */
export interface CadText {
  readonly text: string;
  /** The name that each token stands for. */
  readonly names?: ReadonlyMap<string, string>;
}

const RECORD = /^[^]{72}[SGDPT][ \d]{6}\d\s*$/;
const BEYOND_ASCII = /[^\0-\x7f]/;
const ALL_BEYOND_ASCII = /[^\0-\x7f]/g;
const COLUMNS = 80;
/** A directory entry's second record has its label in these columns; a parameter record has data up to the same end. */
const [LABEL_START, DATA_END] = [56, 64];
/** Entity 406 with one string, which in form 15 is a name of any length. */
const NAME_PROPERTY = /^( *406 *(\D) *1 *\2 *)(\d+)H/;

/**
 * A line of bytes, with one character for each column. An editor that saved the file as Unicode has made one
 * character of each byte, or in East Asia of each pair.
 */
export function columnsOf(line: string): string {
  if (!BEYOND_ASCII.test(line)) return line;
  const characters = decodeBytewise(line);
  return (
    [line, characters, characters.replace(ALL_BEYOND_ASCII, "$&\0")].find((form) => RECORD.test(form)) ?? line
  );
}

/** Some programs write no line ends. */
const recordsOf = (line: string): string[] =>
  line.length % COLUMNS === 0 && RECORD.test(line.slice(0, COLUMNS))
    ? (line.match(/[^]{80}/g) ?? [])
    : [columnsOf(line)];

/** Puts a token for the name in the parameter records from `first` on, if they are a name property. */
function replaceName(records: string[], first: number, tokenFor: (name: string) => string): void {
  const start = NAME_PROPERTY.exec(records[first]);
  const entityOf = (record?: string): string | undefined => record?.slice(DATA_END, 73);
  if (!start || entityOf(records[first - 1]) === entityOf(records[first])) return;
  let end = first + 1;
  while (entityOf(records[end]) === entityOf(records[first])) end++;
  const data = records.slice(first, end).map((record) => record.slice(0, DATA_END));
  const rest = data.join("").slice(start[0].length);
  const name = rest.slice(0, Number(start[3]));
  if (!BEYOND_ASCII.test(name)) return;
  const token = tokenFor(name);
  const replaced = `${start[1]}${token.length}H${token}${rest.slice(name.length).replaceAll(" ", "")}`;
  if (replaced.length > DATA_END * data.length) return;
  for (let n = 0; n < data.length; n++)
    records[first + n] =
      replaced.slice(DATA_END * n, DATA_END * (n + 1)).padEnd(DATA_END) + records[first + n].slice(DATA_END);
}

/** A label's eight bytes may end in the middle of a character of UTF-8. */
function decodeName(bytewise: string): string {
  const bytes = Uint8Array.from(bytewise, (character) => character.charCodeAt(0));
  const whole = new TextDecoder().decode(bytes, { stream: true });
  return BEYOND_ASCII.test(whole) && !whole.includes("\ufffd") ? whole : decodeBytewise(bytewise);
}

/** From the file's bytes, one in each character. */
export function igesText(bytewise: string): CadText {
  const names = new Map<string, string>();
  const tokenFor = (columns: string): string => {
    const token = `~${names.size}~`;
    const name = columns.replaceAll("\0", "");
    names.set(token, (/[^\0-\xff]/.test(name) ? name : decodeName(name)).trim());
    return token;
  };
  const records = bytewise.split("\n").flatMap(recordsOf);
  records.forEach((record, n) => {
    const label = record.slice(LABEL_START, DATA_END);
    if (record[72] === "P") replaceName(records, n, tokenFor);
    else if (record[72] === "D" && BEYOND_ASCII.test(label))
      records[n] =
        record.slice(0, LABEL_START) + tokenFor(label).padStart(label.length) + record.slice(DATA_END);
  });
  return { text: records.join("\n").replace(/[^\n -~]/g, (other) => (other === "\t" ? other : "_")), names };
}
