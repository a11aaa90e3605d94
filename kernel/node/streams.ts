import { StringDecoder } from "node:string_decoder";
import { currentJob } from "./ownership.js";

/** Sends what is written to standard output and error, as by `console`, to the cell that wrote it. */
export function captureStreams(): void {
  for (const name of ["stdout", "stderr"] as const) {
    const decoder = new StringDecoder();
    process[name].write = (chunk: string | Uint8Array, ...rest: unknown[]): boolean => {
      currentJob().print(name, typeof chunk === "string" ? chunk : decoder.write(Buffer.from(chunk)));
      const done = rest.at(-1);
      if (typeof done === "function") process.nextTick(done);
      return true;
    };
  }
}
