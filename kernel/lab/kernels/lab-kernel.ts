import { randomUUID } from "node:crypto";
import type { WebSocket } from "ws";
import { messageOf } from "../../../src/core/errors.js";
import { launchKernel, type RunningKernel } from "../../client/launch.js";
import { createMessage, KERNEL_NAME, type Channel, type Message } from "../../protocol/messages.js";
import { Audience } from "./audience.js";
import { decodeFrame } from "./frames.js";

const CLOSE_BAD_MESSAGE = 1007;

/** A kernel as JupyterLab knows it: one id, and the same listeners, through any number of restarts. */
export class LabKernel {
  readonly id: string = randomUUID();
  readonly #audience = new Audience();
  /** Undefined once the kernel is shut down, or could not start. Messages wait on it, in order. */
  #process: Promise<RunningKernel | undefined>;
  /** The process whose end would be a crash. */
  #wanted?: RunningKernel;
  #state = "starting";
  #lastActivity = new Date();

  constructor(private readonly cwd: string) {
    this.#process = this.#launch();
  }

  toJSON(): object {
    return {
      id: this.id,
      name: KERNEL_NAME,
      execution_state: this.#state,
      last_activity: this.#lastActivity,
      connections: this.#audience.size,
    };
  }

  connect(socket: WebSocket, session: string): void {
    this.#audience.add(socket, session);
    socket.on("message", (frame: Buffer) => {
      const { channel, message } = decodeFrame(frame) ?? {};
      if (message && (channel === "shell" || channel === "control" || channel === "stdin")) {
        void this.#process.then((kernel) => kernel?.send(channel, message));
      } else {
        socket.close(CLOSE_BAD_MESSAGE, "That is not a Jupyter message.");
      }
    });
  }

  async interrupt(): Promise<void> {
    await (await this.#process)?.interrupt();
  }

  async restart(): Promise<void> {
    await (this.#process = this.#stop().then(() => this.#launch()));
  }

  async shutdown(): Promise<void> {
    await (this.#process = this.#stop());
    this.#announce("dead");
    this.#audience.close();
  }

  async #stop(): Promise<undefined> {
    const kernel = await this.#process;
    this.#wanted = undefined;
    await kernel?.shutdown();
  }

  async #launch(): Promise<RunningKernel | undefined> {
    try {
      const kernel = (this.#wanted = await launchKernel({ cwd: this.cwd }));
      this.#state = "idle";
      kernel.onMessage((channel, message) => this.#wanted === kernel && this.#relay(channel, message));
      void kernel.exited.then(() => {
        if (this.#wanted !== kernel) return;
        this.#announce("restarting");
        void this.restart();
      });
      return kernel;
    } catch (error) {
      console.error(`A kernel could not start in ${this.cwd}: ${messageOf(error)}`);
      this.#announce("dead");
      return undefined;
    }
  }

  #relay(channel: Channel, message: Message): void {
    this.#lastActivity = new Date();
    // Other requests are answered while a cell runs, and say nothing of whether it has ended.
    if (message.header.msg_type === "status" && message.parent_header.msg_type === "execute_request") {
      this.#state = String(message.content.execution_state);
    }
    this.#audience.deliver(channel, message);
  }

  #announce(state: string): void {
    this.#state = state;
    this.#audience.deliver("iopub", createMessage(this.id, "status", { execution_state: state }));
  }
}
