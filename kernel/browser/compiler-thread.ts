import { provide, startWorker } from "../../src/platform/browser/workers.js";
import { compilerCaller, type CallCompiler, type CompilerCall } from "../compiler/calls.js";

export function startCompiler(): CallCompiler {
  const { call, receive } = compilerCaller((message: CompilerCall) => worker.send(message));
  let fail: (error: Error) => void;
  const failure = new Promise<never>((_, reject) => (fail = reject));
  failure.catch(() => undefined);
  const worker = startWorker("compiler", { onMessage: receive, onError: (error) => fail(error) });
  const guarded: CallCompiler = (method, ...args) => Promise.race([failure, call(method, ...args)]);
  provide("translate", (path: string, text: string) => guarded("translate", path, text));
  return guarded;
}
