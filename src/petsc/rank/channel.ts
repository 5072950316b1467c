import { readSync, writeSync } from "node:fs";

/*
 * Blocking messages to and from ../driver/child.py. A message is the length of a JSON text, the text, and the
 * bytes of some arrays. The text is [header, [[type, length] of each array]].
 */

type Numbers = Readonly<Int32Array | Float64Array>;

export interface Channel {
  readonly send: (header: object, ...arrays: Numbers[]) => void;
  /** The driver sends only doubles. */
  readonly receive: <Header>() => readonly [Header, ...Float64Array[]];
}

const bytesOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array =>
  new Uint8Array(buffer, byteOffset, byteLength);

export function openChannel(input: number, output: number): Channel {
  function fill<View extends ArrayBufferView>(array: View): View {
    const bytes = bytesOf(array);
    for (let at = 0, count; at < bytes.length; at += count) {
      count = readSync(input, bytes, at, bytes.length - at, null);
      // The driver has ended, and whatever ended it is the cause to report.
      if (count === 0) process.exit(1);
    }
    return array;
  }
  return {
    send(header, ...arrays) {
      const shapes = arrays.map((array) => [array instanceof Int32Array ? "int32" : "float64", array.length]);
      const text = Buffer.from(JSON.stringify([header, shapes]));
      for (const bytes of [Int32Array.of(text.length), text, ...arrays].map(bytesOf))
        for (let at = 0; at < bytes.length;) at += writeSync(output, bytes, at);
    },
    receive<Header>() {
      const text = fill(Buffer.alloc(fill(new Int32Array(1))[0])).toString();
      const [header, shapes] = JSON.parse(text) as [Header, [string, number][]];
      return [header, ...shapes.map(([, length]) => fill(new Float64Array(length)))];
    },
  };
}
