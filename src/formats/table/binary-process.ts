// The process in which binary-grid.ts has Parquet and Arrow files parsed. It ends when its parent lets go.
import { InputError, messageOf } from "../../core/errors.js";
import { nextTurn, ownProcess } from "../../platform/node/system.js";
import { startWatchdog } from "../../platform/node/watchdog.js";
import { LIMITS } from "../limits.js";
import { arrowColumns } from "./arrow.js";
import type { BinaryReply, BinaryRequest, PackedColumn } from "./binary-grid.js";
import { toCell, type Cell, type StoredColumns } from "./grid.js";
import { parquetColumns } from "./parquet.js";

const watchdog = startWatchdog();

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

async function answer(request: BinaryRequest): Promise<BinaryReply> {
  try {
    const { columns, metadata } = await new Promise<StoredColumns>((resolve, reject) => {
      // The Parquet parser reports some faults in promises that it does not wait for.
      ownProcess.removeAllListeners("unhandledRejection").on("unhandledRejection", reject);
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

ownProcess.on("message", async (request: BinaryRequest) => {
  const { user, system } = ownProcess.cpuUsage();
  const seconds = LIMITS.parserSeconds + (LIMITS.parserSecondsPerMegabyte * request.bytes.length) / 1e6;
  watchdog.postMessage(user + system + 1e6 * seconds);
  const reply = await answer(request);
  // What is left of this file's promises must settle before the next file comes.
  await nextTurn();
  watchdog.postMessage(Infinity);
  ownProcess.send?.(reply);
});
