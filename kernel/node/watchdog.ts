// A thread beside the cells that reads the kernel's commands, and so can act while a cell is busy.
import { Session } from "node:inspector/promises";
import { Socket } from "node:net";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { parentPort, workerData, type MessagePort } from "node:worker_threads";
import type { inputLine } from "./input.js";
import { COMMAND_PIPE, type Command } from "../executor/messages.js";

/** What the main thread is told. An interrupt is "stop", until it answers, and then "stopped". */
export type Order =
  | Extract<Command, { kind: "run" }>
  | { readonly kind: "stop"; readonly round: number }
  | { readonly kind: "stopped"; readonly job: number };

/** How long code gets to stop by itself before it is ended by force. Milliseconds. */
const PATIENCE = 250;

const cells = parentPort as MessagePort;
const input = workerData as typeof inputLine;
const hasProcessGroup = process.platform !== "win32";

const tell = (order: Order): void => cells.postMessage(order);
const comesSoon = (promise: Promise<unknown>): Promise<boolean> =>
  Promise.race([promise.then(() => true), sleep(PATIENCE, false)]);

function answerPrompt(value: string | null): void {
  if (Atomics.load(input.isWaiting, 0) === 0) return;
  input.port.postMessage(value);
  Atomics.store(input.isWaiting, 0, 0);
  Atomics.notify(input.isWaiting, 0);
}

let lastRound = 0;

/** Tells the cells to stop, and resolves when their thread has had a free turn since. */
function askToStop(): Promise<void> {
  const round = ++lastRound;
  tell({ kind: "stop", round });
  return new Promise((resolve) => {
    cells.removeAllListeners("message").on("message", (answered) => answered === round && resolve());
  });
}

async function endRunningCode(): Promise<void> {
  const session = new Session();
  session.connectToMainThread();
  const ended = session.post("Runtime.terminateExecution").catch(() => undefined);
  // A thread that has fallen idle is ended in the next code that it runs: better this than a user's timer.
  void askToStop();
  // Code that waits for another program, as execSync does, cannot be ended until that program is.
  if (!(await comesSoon(ended)) && hasProcessGroup) process.kill(-process.pid, "SIGINT");
  await ended;
  session.disconnect();
}

async function interrupt(job: number): Promise<void> {
  for (;;) {
    const answered = askToStop();
    answerPrompt(null);
    if (await comesSoon(answered)) return tell({ kind: "stopped", job });
    await endRunningCode();
  }
}

const pipe = new Socket({ fd: COMMAND_PIPE, readable: true, writable: false });
let lastJob = -1;
try {
  // One command at a time: an interrupt that is under way must not hit the next cell.
  for await (const line of createInterface({ input: pipe })) {
    const command = JSON.parse(line) as Command;
    if (command.kind === "input") answerPrompt(command.value);
    else if (command.kind === "interrupt") await interrupt(lastJob);
    else {
      lastJob = command.job;
      tell(command);
    }
  }
} finally {
  // The kernel is gone, so the cells and all that they started go too.
  process.kill(hasProcessGroup ? -process.pid : process.pid, "SIGKILL");
}
