import { invalidInput, orThrow, raise } from "../../../stages/numerics/index.js";
import { decodeText } from "../../text/decode.js";

/** The numbers of a section, from text or from bytes. */
export interface Fields {
  readonly int: () => number;
  /** A `size_t`: a count or a tag. */
  readonly size: () => number;
  readonly real: () => number;
}

const NEWLINE = 10;
const SPACE = 32;
const LONGEST_WORD = 64;
const REMEDY = "The file is damaged or cut short: save the mesh again.";

/** Reads forwards through an MSH file, in which lines of text and binary data alternate. */
export class Cursor {
  private offset = 0;
  private binary = false;

  constructor(private readonly bytes: Uint8Array) {}

  refuse(message: string, value?: unknown): never {
    const line = this.bytes
      .subarray(0, this.offset)
      .reduce((count, byte) => count + Number(byte === NEWLINE), 1);
    return raise(invalidInput(this.binary ? `byte ${this.offset}` : `line ${line}`, value, message));
  }

  damaged(fault: string, value?: unknown): never {
    return this.refuse(`${fault} ${REMEDY}`, value);
  }

  /** The next run of printing characters; empty at the end of the file. */
  word(): string {
    const { bytes } = this;
    while (bytes[this.offset] <= SPACE) this.offset++;
    let word = "";
    while (bytes[this.offset] > SPACE && word.length < LONGEST_WORD)
      word += String.fromCharCode(bytes[this.offset++]);
    return word;
  }

  restOfLine(): string {
    const start = this.offset;
    const end = this.bytes.indexOf(NEWLINE, start);
    this.offset = end < 0 ? this.bytes.length : end + 1;
    return orThrow(decodeText(this.bytes.subarray(start, this.offset).filter((byte) => byte > 0))).trim();
  }

  private number(kind: string, holds: (value: number) => boolean): number {
    const word = this.word();
    if (word === "") this.damaged("The mesh ends too early.");
    const value = Number(word);
    return holds(value) ? value : this.damaged(`Expected ${kind}, but found ${JSON.stringify(word)}.`, word);
  }

  readonly text: Fields = {
    int: () => this.number("a whole number", Number.isInteger),
    size: () => this.number("a count or tag", (value) => Number.isInteger(value) && value >= 0),
    real: () => this.number("a number", Number.isFinite),
  };

  /** Call at the integer 1 with which a binary file shows its byte order. */
  binaryFields(sizeBytes: number): Fields {
    const { bytes } = this;
    const data = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const little = bytes[this.offset] === 1;
    const take = (count: number): number => {
      if (this.offset + count > bytes.length) this.damaged("The mesh ends too early.");
      return (this.offset += count) - count;
    };
    const int = (): number => data.getInt32(take(4), little);
    this.binary = true;
    if (int() !== 1) this.damaged("The binary mesh lacks its mark of byte order.");
    return {
      int,
      size: () =>
        sizeBytes === 8 ? Number(data.getBigUint64(take(8), little)) : data.getUint32(take(4), little),
      real: () => {
        const value = data.getFloat64(take(8), little);
        return Number.isFinite(value) ? value : this.damaged(`Expected a number, but found ${value}.`, value);
      },
    };
  }
}

/** Reads as many things as the file claims, without trusting the claim with an allocation. */
export function repeat<A>(count: number, read: () => A): A[] {
  const items: A[] = [];
  for (let i = 0; i < count; i++) items.push(read());
  return items;
}
