import { emit } from "../node/events.js";
import { INTERRUPTED, type Payload } from "./messages.js";

export class Interrupted extends Error {
  override readonly name: string = INTERRUPTED.ename;
  override readonly message: string = INTERRUPTED.evalue;
}

/** One run of a cell or of a comm's handler, with all that it starts. It may outlast its reply. */
export class Job {
  isInterrupted = false;
  private readonly waiters = new Set<(reason: Error) => void>();
  private backlog?: Promise<void>;

  constructor(
    readonly id: number,
    public allowsInput: boolean = false,
  ) {}

  /** Sends an output, after any earlier ones that are still being drawn. */
  output(payload: Payload | Promise<Payload>): void {
    const send = (ready: Payload): void => emit({ kind: "output", job: this.id, payload: ready });
    if (!this.backlog && !(payload instanceof Promise)) return send(payload);
    const turn = Promise.all([payload, this.backlog]).then(([ready]) => send(ready));
    const backlog = turn.finally(() => {
      if (this.backlog === backlog) this.backlog = undefined;
    });
    this.backlog = backlog;
  }

  print(name: "stdout" | "stderr", text: string): void {
    this.output({ type: "stream", content: { name, text } });
  }

  async flush(): Promise<void> {
    while (this.backlog) await this.backlog;
  }

  /**
   * What a cell awaits in place of `value`. An interrupt rejects it, so `finally` blocks run; after that
   * it never settles, so a loop that catches every error stops too.
   */
  guard<T>(value: T): Promise<Awaited<T>> {
    return new Promise((resolve, reject) => {
      if (this.isInterrupted) return void Promise.resolve(value).catch(() => undefined);
      this.waiters.add(reject);
      // V8 follows an async stack trace only through `resolve` itself, and not through a wrapper of it.
      void Promise.resolve(value)
        .then(resolve, reject)
        .then(() => this.waiters.delete(reject));
    });
  }

  interrupt(): void {
    this.isInterrupted = true;
    this.backlog = undefined;
    for (const reject of this.waiters) reject(new Interrupted());
    this.waiters.clear();
  }
}
