import { MessageChannel, receiveMessageOnPort } from "node:worker_threads";
import { Interrupted } from "../executor/job.js";
import { emit } from "./events.js";
import { currentJob } from "./ownership.js";

const { port1: answers, port2: port } = new MessageChannel();
const isWaiting = new Int32Array(new SharedArrayBuffer(4));

/** The watchdog posts an answer on `port` (null for an interrupt), then clears `isWaiting`. */
export const inputLine = { port, isWaiting };

/** Asks the user for a line of text, and waits for it. */
export function prompt(message: string = "", { password = false }: { password?: boolean } = {}): string {
  const job = currentJob();
  if (!job.allowsInput) {
    throw new Error("Nobody can answer a prompt in this run. Take the value from a parameter instead.");
  }
  Atomics.store(isWaiting, 0, 1);
  emit({
    kind: "output",
    job: job.id,
    payload: { type: "input_request", content: { prompt: message, password } },
  });
  Atomics.wait(isWaiting, 0, 1);
  const answer: unknown = receiveMessageOnPort(answers)?.message;
  if (typeof answer === "string") return answer;
  job.interrupt();
  throw new Interrupted();
}
