// The machine, its clock, and other programs.
export { execFile, fork, spawn } from "node:child_process";
export { availableParallelism } from "node:os";
export { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";
export { inspect } from "node:util";

export const hasProcesses: boolean = true;
export const hasSharedMemory: boolean = true;
/** The memory of arrays that threads read without a copy. */
export const SharedMemory: SharedArrayBufferConstructor = SharedArrayBuffer;

/** From now on, in this thread, `console.log` writes to standard error. */
export const printToStandardError = (): void =>
  void (globalThis.console = new console.Console(process.stderr));

export const ownProcess: NodeJS.Process = process;

/** The arguments with which a new Node can run our TypeScript source. */
export const typeScriptArguments = (): string[] => ["--import", import.meta.resolve("tsx")];
