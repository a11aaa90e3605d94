// How the compiler is called in its thread.
import type { Compiler } from "./compiler.js";

/** Calls a method of the compiler. Calls are answered in order. */
export type CallCompiler = <M extends keyof Compiler>(
  method: M,
  ...args: Parameters<Compiler[M]>
) => Promise<ReturnType<Compiler[M]>>;

export interface CompilerCall {
  readonly method: keyof Compiler;
  readonly args: unknown[];
}

export type CompilerAnswer = { readonly result: unknown } | { readonly error: unknown };

export function answerCall(compiler: Compiler, { method, args }: CompilerCall): CompilerAnswer {
  try {
    return { result: Reflect.apply(compiler[method], compiler, args) };
  } catch (error) {
    return { error };
  }
}

/** The caller's end. Each answer from the compiler's thread goes to `receive`. */
export function compilerCaller(send: (call: CompilerCall) => void): {
  call: CallCompiler;
  receive(answer: CompilerAnswer): void;
} {
  const waiting: { resolve(result: never): void; reject(error: unknown): void }[] = [];
  return {
    call: (method, ...args) =>
      new Promise((resolve, reject) => {
        waiting.push({ resolve, reject });
        send({ method, args });
      }),
    receive(answer) {
      const caller = waiting.shift();
      if ("error" in answer) caller?.reject(answer.error);
      else caller?.resolve(answer.result as never);
    },
  };
}
