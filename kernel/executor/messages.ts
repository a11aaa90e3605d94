// What the kernel and the process or worker that runs its cells say to each other. Each message is plain JSON.
import type { MimeBundle } from "../../src/core/display.js";
import type { CompiledCell } from "../compiler/compiler.js";
import { plainFailure, type Content, type Failure } from "../protocol/messages.js";

export const EVENT_PIPE = 3;
export const COMMAND_PIPE = 4;

/** A message of Jupyter's without its headers. Buffers are in base 64. */
export interface Payload {
  readonly type: string;
  readonly content: Content;
  readonly buffers?: readonly string[];
}

/** Work that runs the user's code. */
export type Task =
  | { readonly cell: CompiledCell; readonly allowsInput: boolean; readonly isSilent: boolean }
  | { readonly comm: Payload };

export interface Outcome {
  readonly result?: MimeBundle;
  readonly failure?: Failure;
  /** The names that a failed cell declares but did not get to define. */
  readonly unreached?: readonly string[];
}

export type Command =
  | { readonly kind: "run"; readonly job: number; readonly task: Task }
  | { readonly kind: "interrupt" }
  | { readonly kind: "input"; readonly value: string };

export type Event =
  | { readonly kind: "output"; readonly job: number; readonly payload: Payload }
  | { readonly kind: "done"; readonly job: number; readonly outcome: Outcome };

export const INTERRUPTED = { ename: "Interrupted", evalue: "The cell was interrupted." } as const;

export interface ExecutorListener {
  /** `job` is undefined for what was written straight to the process's streams, as by a program it started. */
  onOutput(job: number | undefined, payload: Payload): void;
  /** All variables are lost. `failure` is given if no task was running to report it. */
  onRestart(failure?: Failure): void;
}

/** `cause` is a sentence. */
export const restartFailure = (cause: string): Failure =>
  plainFailure(
    "KernelRestarted",
    `${cause} The kernel has restarted, and all variables are lost: run the cells again.`,
  );
