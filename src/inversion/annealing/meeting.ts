// Where the chains of parallel annealing leave their moves at the end of a round, and their threads meet.
import { SharedMemory } from "../../platform/node/system.js";
import type { Moves } from "../kernels/kernel.js";
import type { Settings } from "./settings.js";

export interface ChainLog extends Moves {
  /** The number of moves, and the sum of their rises. */
  readonly totals: Float64Array;
}

export interface Meeting {
  readonly threads: number;
  /** For even and for odd rounds, so that a thread may start the next while others read the last. */
  readonly logs: readonly (readonly ChainLog[])[];
  /** How many threads have arrived, and how many meetings are over. */
  readonly counters: Int32Array;
}

export function meetingOf({ chains, round }: Settings, threads: number): Meeting {
  const doubles = (length: number): Float64Array => new Float64Array(new SharedMemory(8 * length));
  const log = (): ChainLog => ({
    columns: new Uint32Array(new SharedMemory(4 * round)),
    before: doubles(round),
    after: doubles(round),
    rises: doubles(round),
    totals: doubles(2),
  });
  const logs = [0, 1].map(() => Array.from({ length: chains }, log));
  return { threads, logs, counters: new Int32Array(new SharedMemory(8)) };
}

/** Returns once every thread has called it. */
export function meet({ threads, counters }: Meeting): void {
  if (threads === 1) return;
  const over = Atomics.load(counters, 1);
  if (Atomics.add(counters, 0, 1) === threads - 1) {
    Atomics.store(counters, 0, 0);
    Atomics.add(counters, 1, 1);
    Atomics.notify(counters, 1);
  }
  while (Atomics.load(counters, 1) === over) Atomics.wait(counters, 1, over);
}
