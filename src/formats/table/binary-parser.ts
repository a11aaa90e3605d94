// Parses Parquet and Arrow files, in the process or the worker that binary-grid.ts starts.
import { InputError, messageOf } from "../../core/errors.js";
import type { Input } from "../files/read-input.js";
import { arrowColumns } from "./arrow.js";
import { toCell, type Cell, type StoredColumns } from "./grid.js";
import { parquetColumns } from "./parquet.js";

export interface BinaryRequest extends Input {
  readonly format: "Parquet" | "Arrow";
}

/** Numbers, or the index in `cells` of each row's cell. */
export interface PackedColumn {
  readonly name: string;
  readonly values: Float64Array | Int32Array;
  readonly cells?: readonly Cell[];
}

export type BinaryReply =
  | { readonly columns: readonly PackedColumn[]; readonly metadata?: string }
  | { readonly failure: string; readonly isInputError: boolean };

function pack(name: string, values: ArrayLike<unknown>): PackedColumn {
  if (Array.prototype.every.call(values, (value) => typeof value === "number")) {
    return { name, values: Float64Array.from(values as ArrayLike<number>) };
  }
  const indices = new Map<Cell, number>();
  const codes = new Int32Array(values.length).map((_, row) => {
    const cell = toCell(values[row]);
    return indices.get(cell) ?? indices.set(cell, indices.size).size - 1;
  });
  return { name, values: codes, cells: [...indices.keys()] };
}

/** The Parquet parser reports some faults in promises that it does not wait for: `onStray` is told how to pass them on. */
export async function parseBinary(
  request: BinaryRequest,
  onStray?: (reject: (error: unknown) => void) => void,
): Promise<BinaryReply> {
  try {
    const { columns, metadata } = await new Promise<StoredColumns>((resolve, reject) => {
      onStray?.(reject);
      (request.format === "Parquet" ? parquetColumns : arrowColumns)(request).then(resolve, reject);
    });
    return {
      columns: columns.map(([name, values]) => pack(String(name), values)),
      metadata,
    };
  } catch (error) {
    return { failure: messageOf(error), isInputError: error instanceof InputError };
  }
}

/** A browser hands a worker a Buffer as plain bytes. */
export default () =>
  (request: BinaryRequest): Promise<BinaryReply> =>
    parseBinary({ ...request, bytes: Buffer.from(request.bytes) });
