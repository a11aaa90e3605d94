import type { Input } from "../files/read-input.js";
import { checkLimit, LIMITS } from "../limits.js";
import { METADATA_KEY, type Columns, type StoredColumns } from "./grid.js";
import { unpackLz4Frame } from "./lz4.js";
import { asInFrame, PANDAS_KEY } from "./pandas.js";

const BLOCK_BYTES = 24;

/**
 * polars writes the dictionaries of its categorical columns after the rows, as a file may, and the parser needs them
 * before. This gives such a file twice over, with a footer that takes the rows from the second copy.
 */
function withDictionariesFirst(file: Uint8Array): Uint8Array {
  if (file[0] !== "A".charCodeAt(0)) return file;
  const view = new DataView(file.buffer);
  const follow = (at: number): number => at + view.getInt32(at, true);
  const footer = follow(file.length - 10 - view.getInt32(file.length - 10, true));
  const fields = footer - view.getInt32(footer, true);
  // The footer is a FlatBuffers table, whose third and fourth fields list the blocks of dictionaries and of rows.
  const [dictionaries, records] = [8, 10].map((field) => {
    const offset = field < view.getInt16(fields, true) ? view.getInt16(fields + field, true) : 0;
    const list = offset && follow(footer + offset);
    const length = list && Math.min(view.getInt32(list, true), file.length / BLOCK_BYTES);
    return Array.from({ length }, (_, i) => list + 4 + BLOCK_BYTES * i);
  });
  const start = (block: number): bigint => view.getBigInt64(block, true);
  if (records.length === 0 || dictionaries.every((block) => start(block) < start(records[0]))) return file;
  const shift = 64 * Math.ceil(file.length / 64);
  const twice = new Uint8Array(shift + file.length);
  twice.set(file);
  twice.set(file, shift);
  const moved = new DataView(twice.buffer);
  for (const block of records) moved.setBigInt64(shift + block, start(block) + BigInt(shift), true);
  return twice;
}

/** Arrow's file (Feather) or stream. */
export async function arrowColumns({ source, bytes }: Input): Promise<StoredColumns> {
  const [{ tableFromIPC, setCompressionCodec, CompressionType }, { decompressZstd }, { default: lz4 }] =
    await Promise.all([import("@uwdata/flechette"), import("hyparquet-compressors"), import("lz4js")]);
  let expanded = 0;
  const room = (size: number): Uint8Array => {
    checkLimit(source, "bytes or more once expanded", (expanded += size), LIMITS.fileBytes);
    return new Uint8Array(size);
  };
  // pyarrow packs Feather files with LZ4 unless it is told otherwise. We only read them.
  const encode = (data: Uint8Array): Uint8Array => data;
  setCompressionCodec(CompressionType.ZSTD, {
    encode,
    decode: (data, size) => decompressZstd(data, room(size)),
  });
  setCompressionCodec(CompressionType.LZ4_FRAME, {
    encode,
    decode: (data, size) => unpackLz4Frame(data, room(size), lz4.decompressBlock),
  });
  const table = tableFromIPC(withDictionariesFirst(new Uint8Array(bytes)), { useDate: true });
  checkLimit(source, "rows", table.numRows, LIMITS.rows);
  checkLimit(source, "cells", table.numRows * table.numCols, LIMITS.cells);
  const columns = table.names.map((name, i) => {
    const column = table.getChildAt(i);
    if (column.length !== table.numRows) throw new Error("its columns differ in length");
    return [String(name), column.toArray() as ArrayLike<unknown>] as const;
  });
  const { metadata } = table.schema;
  return { columns: asInFrame(columns, metadata?.get(PANDAS_KEY)), metadata: metadata?.get(METADATA_KEY) };
}

export async function arrowBytes(columns: Columns, metadata: string): Promise<Uint8Array> {
  const { columnFromArray, dictionary, float64, Table, tableToIPC, utf8 } = await import("@uwdata/flechette");
  const children = columns.map(([, values]) =>
    values instanceof Float64Array
      ? columnFromArray(values, float64())
      : columnFromArray(Array.from(values), dictionary(utf8())),
  );
  const fields = children.map(({ type }, i) => ({
    name: columns[i][0],
    type,
    nullable: true,
    metadata: null,
  }));
  const table = new Table({ fields, metadata: new Map([[METADATA_KEY, metadata]]) } as never, children);
  return tableToIPC(table, { format: "file" }) as Uint8Array;
}
