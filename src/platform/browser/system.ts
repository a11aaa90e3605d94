import { needsNode } from "./needs-node.js";
import { isSite, site } from "./volume.js";

declare const navigator: { readonly hardwareConcurrency?: number };

/** Each thread loads its own copy of the library, and a student's laptop has other work. */
const MOST_THREADS = 8;

export const availableParallelism = (): number =>
  isSite ? Math.min(MOST_THREADS, navigator.hardwareConcurrency ?? 1) : 1;

/** Only a page that was sent with two special headers has shared memory. */
export const hasSharedMemory: boolean = typeof SharedArrayBuffer !== "undefined";
export const SharedMemory = hasSharedMemory ? SharedArrayBuffer : ArrayBuffer;

export const sleep = (milliseconds: number = 0): Promise<void> =>
  new Promise((resolve) => setTimeout(resolve, milliseconds));

/** By a message, as a browser delays timers, and by a whole second in a tab that is hidden. */
export function nextTurn(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    Object.assign(port1, { onmessage: () => resolve(port1.close()) });
    port2.postMessage(undefined);
  });
}

export const inspect = (value: unknown): string => JSON.stringify(value, undefined, 2) ?? String(value);

export const printToStandardError = (): void => void (console.log = console.info = console.error);

export const hasProcesses: boolean = false;

const refuse = needsNode("Running another program");
export { refuse as execFile, refuse as fork, refuse as spawn, refuse as typeScriptArguments };

export const ownProcess = { env: {}, cwd: (): string => site.folder, kill: refuse };
