import { startWorker, type SiteWorker } from "../../src/platform/browser/workers.js";
import {
  restartFailure,
  type Command,
  type Event,
  type ExecutorListener,
  type Outcome,
  type Task,
} from "../executor/messages.js";

/** How long code gets to stop by itself before its worker is ended. Milliseconds. */
const PATIENCE = 2000;

type Report = Event | { readonly kind: "started" } | { readonly kind: "stopped" };

/** The worker that runs cells, started again whenever it has to be ended. */
export class Executor {
  private worker?: SiteWorker = this.start();
  private hasStarted = false;
  private pending?: { readonly job: number; readonly resolve: (outcome: Outcome) => void };
  private deadline?: NodeJS.Timeout;

  constructor(private readonly listener: ExecutorListener) {}

  /** Runs one task at a time. */
  run(job: number, task: Task): Promise<Outcome> {
    this.worker ??= this.start();
    this.send({ kind: "run", job, task });
    return new Promise((resolve) => (this.pending = { job, resolve }));
  }

  send(command: Command): void {
    if (!this.worker) return;
    this.worker.send(command);
    if (command.kind === "interrupt" && !this.deadline) this.awaitStop();
  }

  private awaitStop(): void {
    const cause =
      "The cell did not stop when asked, and a browser can end busy code only by ending its worker.";
    this.deadline = setTimeout(() => (this.hasStarted ? this.end(cause) : this.awaitStop()), PATIENCE);
  }

  private start(): SiteWorker {
    return startWorker("executor", {
      onMessage: (report: Report) => this.receive(report),
      onError: ({ message }) => this.end(message),
    });
  }

  private receive(report: Report): void {
    if (report.kind === "output") this.listener.onOutput(report.job, report.payload);
    else if (report.kind === "started") this.hasStarted = true;
    else if (report.kind === "stopped") this.deadline = void clearTimeout(this.deadline);
    else if (this.pending?.job === report.job) this.finish(report.outcome);
  }

  private finish(outcome: Outcome): void {
    this.pending?.resolve(outcome);
    this.pending = undefined;
  }

  private end(cause: string): void {
    clearTimeout(this.deadline);
    this.worker?.stop();
    [this.worker, this.deadline, this.hasStarted] = [undefined, undefined, false];
    const failure = restartFailure(cause);
    this.listener.onRestart(this.pending ? undefined : failure);
    this.finish({ failure });
  }
}
