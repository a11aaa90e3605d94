import { spawn, type ChildProcess } from "node:child_process";
import { createInterface } from "node:readline";
import type { Readable, Writable } from "node:stream";
import { fileURLToPath } from "node:url";
import type { Command, Event, ExecutorListener, Outcome, Task } from "../executor/messages.js";
import { COMMAND_PIPE, EVENT_PIPE, restartFailure } from "../executor/messages.js";

const SCRIPT = fileURLToPath(new URL("./executor-main.js", import.meta.url));
const FLAGS = [
  // Lets a busy loop be ended without ending Node.
  "--no-force-async-hooks-checks",
  // Lets imports be resolved from the notebook's folder.
  "--experimental-import-meta-resolve",
];
// On Windows, Node's child processes end with their parent by themselves.
const hasProcessGroup = process.platform !== "win32";

/** The process that runs cells, started again whenever it ends. */
export class Executor {
  private child?: ChildProcess;
  private pending?: { readonly job: number; readonly resolve: (outcome: Outcome) => void };

  constructor(private readonly listener: ExecutorListener) {
    this.child = this.start();
    process.on("exit", () => this.child && killWithDescendants(this.child));
  }

  /** Runs one task at a time. */
  run(job: number, task: Task): Promise<Outcome> {
    this.child ??= this.start();
    this.send({ kind: "run", job, task });
    return new Promise((resolve) => (this.pending = { job, resolve }));
  }

  send(command: Command): void {
    (this.child?.stdio[COMMAND_PIPE] as Writable | undefined)?.write(`${JSON.stringify(command)}\n`);
  }

  private start(): ChildProcess {
    const child = spawn(process.execPath, [...FLAGS, SCRIPT], {
      stdio: ["ignore", "pipe", "pipe", "pipe", "pipe"],
      detached: hasProcessGroup,
      windowsHide: true,
    });
    let isOutOfMemory = false;
    for (const name of ["stdout", "stderr"] as const) {
      child[name]?.setEncoding("utf8").on("data", (text: string) => {
        // V8's last words are a page of addresses.
        isOutOfMemory ||=
          name === "stderr" && /<--- Last few GCs --->|FATAL ERROR: .*out of memory/.test(text);
        if (!isOutOfMemory) this.listener.onOutput(undefined, { type: "stream", content: { name, text } });
      });
    }
    child.stdio[COMMAND_PIPE]?.on("error", () => undefined);
    createInterface({ input: child.stdio[EVENT_PIPE] as Readable }).on("line", (line) => this.receive(line));
    child.once("exit", (code, signal) => {
      killWithDescendants(child);
      const cause = (): string =>
        isOutOfMemory
          ? "ran out of memory"
          : signal
            ? `was killed (${signal}), perhaps for lack of memory`
            : `exited with code ${code}`;
      afterPipesAreRead(() => this.ended(cause()));
    });
    return child;
  }

  private receive(line: string): void {
    let event: Event;
    try {
      event = JSON.parse(line) as Event;
    } catch {
      return; // The process ended in the middle of a line.
    }
    if (event.kind === "output") return this.listener.onOutput(event.job, event.payload);
    const { job, outcome } = event;
    afterPipesAreRead(() => this.pending?.job === job && this.finish(outcome));
  }

  private finish(outcome: Outcome): void {
    this.pending?.resolve(outcome);
    this.pending = undefined;
  }

  private ended(cause: string): void {
    this.child = undefined;
    const failure = restartFailure(`The notebook's process ${cause}.`);
    this.listener.onRestart(this.pending ? undefined : failure);
    this.finish({ failure });
  }
}

/** What was written to another pipe before an event is read within the next turn of the event loop. */
function afterPipesAreRead(action: () => void): void {
  setImmediate(() => setImmediate(action));
}

function killWithDescendants(child: ChildProcess): void {
  try {
    if (hasProcessGroup && child.pid) process.kill(-child.pid, "SIGKILL");
    else child.kill();
  } catch {
    // None is left.
  }
}
