// LZ4's frame format. lz4js looks for a block's checksum before the block, and so fails on the files of polars.

const MAGIC = 0x184d2204;
const [HAS_BLOCK_SUMS, HAS_SIZE, HAS_DICTIONARY] = [0x10, 0x08, 0x01];
const IS_STORED = 0x80000000;

/** Unpacks `length` bytes of `packed` from `start` into `into` at `at`, and gives the position after them there. */
type BlockDecoder = (
  packed: Uint8Array,
  into: Uint8Array,
  start: number,
  length: number,
  at: number,
) => number;

export function unpackLz4Frame(frame: Uint8Array, into: Uint8Array, decodeBlock: BlockDecoder): Uint8Array {
  const view = new DataView(frame.buffer, frame.byteOffset, frame.length);
  if (view.getUint32(0, true) !== MAGIC) throw new Error("a column is not in LZ4's frames");
  const flags = frame[4];
  let start = 7 + (flags & HAS_SIZE ? 8 : 0) + (flags & HAS_DICTIONARY ? 4 : 0);
  let filled = 0;
  for (let word = view.getUint32(start, true); word !== 0; word = view.getUint32(start, true)) {
    const length = word & ~IS_STORED;
    start += 4;
    if (start + length > frame.length) throw new Error("a column is cut short");
    if (word & IS_STORED) {
      into.set(frame.subarray(start, start + length), filled);
      filled += length;
    } else filled = decodeBlock(frame, into, start, length, filled);
    start += length + (flags & HAS_BLOCK_SUMS ? 4 : 0);
  }
  if (filled !== into.length) throw new Error("a column has the wrong size");
  return into;
}
