import { promisify } from "node:util";
import { constants, deflate } from "node:zlib";

const BLOCK_BYTES = 2 ** 20;
/** Node compresses on four threads of its own. */
const BLOCKS_AT_ONCE = 4;

const compress = (block: Uint8Array): Promise<Buffer> =>
  // With room for all of the output, a thread does not wait for this one half-way. The copy frees that room.
  promisify(deflate)(block, { level: constants.Z_BEST_SPEED, chunkSize: block.length + 1024 }).then((bytes) =>
    Buffer.from(bytes),
  );

/** The same bytes in blocks of one size, but for the last. A block is overwritten `BLOCKS_AT_ONCE` turns later. */
function* evenBlocks(batches: Iterable<ArrayBufferView>): Generator<Uint8Array> {
  const ring = Array.from({ length: BLOCKS_AT_ONCE }, () => new Uint8Array(BLOCK_BYTES));
  let [block, turn, filled] = [ring[0], 0, 0];
  for (const { buffer, byteOffset, byteLength } of batches)
    for (let read = 0; read < byteLength;) {
      const count = Math.min(byteLength - read, BLOCK_BYTES - filled);
      block.set(new Uint8Array(buffer, byteOffset + read, count), filled);
      read += count;
      filled += count;
      if (filled < BLOCK_BYTES) continue;
      yield block;
      [block, filled] = [ring[++turn % BLOCKS_AT_ONCE], 0];
    }
  if (filled > 0) yield block.subarray(0, filled);
}

/** One run of base64, which takes three bytes at a time. */
function* base64(chunks: readonly Uint8Array[]): Generator<string> {
  let rest = Buffer.alloc(0);
  for (const chunk of chunks) {
    const bytes = Buffer.concat([rest, chunk]);
    const whole = bytes.length - (bytes.length % 3);
    yield bytes.toString("base64", 0, whole);
    rest = bytes.subarray(whole);
  }
  yield rest.toString("base64");
}

/**
 * An array in VTK's compressed binary form. Its header gives the number of blocks, their size, that of a shorter
 * last one, and each one's compressed size; so one array is held at a time, compressed.
 */
export async function* encodeArray(batches: Iterable<ArrayBufferView>): AsyncGenerator<string> {
  const pending: Promise<Buffer>[] = [];
  let lastBytes = 0;
  for (const block of evenBlocks(batches)) {
    pending.push(compress(block));
    lastBytes = block.length % BLOCK_BYTES;
    await pending.at(-BLOCKS_AT_ONCE);
  }
  const blocks = await Promise.all(pending);
  const header = [blocks.length, BLOCK_BYTES, lastBytes, ...blocks.map(({ length }) => length)];
  yield Buffer.from(BigUint64Array.from(header, BigInt).buffer).toString("base64");
  yield* base64(blocks);
}
