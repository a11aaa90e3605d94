// The worker that runs cells. Whatever they do to it, the kernel lives and can start another.
import { importModule } from "../../src/platform/browser/modules.js";
import { nextTurn } from "../../src/platform/browser/system.js";
import { serveAbove, tellAbove } from "../../src/platform/browser/workers.js";
import type { Command } from "../executor/messages.js";
import { endStoppedTask, prepareForCells, reportStray, startTask, stopTask } from "../executor/tasks.js";
import { currentJob, forgetRunningJob } from "./ownership.js";

interface Stray {
  readonly error?: unknown;
  readonly reason?: unknown;
  preventDefault(): void;
}
declare function addEventListener(type: string, listener: (event: Stray) => void): void;

let lastJob = -1;

async function obey(command: Command): Promise<void> {
  if (command.kind === "run") void startTask((lastJob = command.job), command.task);
  if (command.kind !== "interrupt") return;
  stopTask();
  await nextTurn();
  endStoppedTask(lastJob);
  forgetRunningJob();
  tellAbove({ kind: "stopped" });
}

serveAbove(() => {
  Object.assign(globalThis, { Buffer });
  prepareForCells();
  for (const [type, heading] of Object.entries({
    error: "Uncaught",
    unhandledrejection: "Unhandled rejection:",
  })) {
    addEventListener(type, (event) => {
      event.preventDefault();
      reportStray(heading, event.error ?? event.reason, currentJob());
    });
  }
  tellAbove({ kind: "started" });
  // Nearly every notebook imports it, so it loads while the first cell is being checked.
  importModule("quaketree", "").catch(() => undefined);
  // One command at a time: an interrupt that is under way must not hit the next cell.
  let queue = Promise.resolve();
  return (command: Command) => void (queue = queue.then(() => obey(command)));
});
