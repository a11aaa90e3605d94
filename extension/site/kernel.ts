// Joins JupyterLite's kernels and sessions to our kernel's worker.
import type { KernelMessage, Session } from "@jupyterlab/services";
import { LiteKernelClient, LiteSessionClient, type IKernel } from "@jupyterlite/services";
import { Signal } from "@lumino/signaling";
import type { Routed } from "../../kernel/protocol/site.js";
import { createMessage, newId } from "../../kernel/protocol/messages.js";
import { startWorker, type SiteWorker, type WorkerListener } from "../../src/platform/browser/workers.js";
import { pathOf } from "./published.js";

let spare:
  { readonly folder: string; readonly worker: SiteWorker; readonly listener: WorkerListener } | undefined;

/** Starts the worker of the first kernel in `folder`, so that the compiler loads while JupyterLab does. */
export function prepareKernel(folder: string): void {
  const listener = { onMessage: () => undefined, onError: () => void (spare = undefined) };
  spare = { folder, listener, worker: startWorker("kernel", listener, folder) };
}

function kernelWorker(folder: string, listener: WorkerListener): SiteWorker {
  if (spare?.folder !== folder) return startWorker("kernel", listener, folder);
  const { worker } = spare;
  Object.assign(spare.listener, listener);
  spare = undefined;
  return worker;
}

/** It passes messages on as they come. JupyterLite's BaseKernel would answer them, as our kernel does itself. */
export class WorkerKernel implements IKernel {
  readonly id: string;
  readonly name: string;
  readonly location: string;
  readonly ready = Promise.resolve();
  readonly disposed = new Signal<this, void>(this);
  isDisposed = false;
  readonly #worker: SiteWorker;
  #latestClient?: string;

  constructor({ id, name, location, sendMessage }: IKernel.IOptions, onError: (error: Error) => void) {
    [this.id, this.name, this.location] = [id, name, location];
    const onMessage = ({ header, ...message }: Routed): void => {
      const client = message.channel === "iopub" ? this.#latestClient : message.parent_header.session;
      // JupyterLite finds the client by this field, and the client must see the kernel's own session in it.
      const routed = { ...header, session: client, toJSON: () => header };
      if (client) sendMessage({ ...message, header: routed } as unknown as KernelMessage.IMessage);
    };
    this.#worker = kernelWorker(pathOf(location), { onMessage, onError });
  }

  async handleMessage(message: KernelMessage.IMessage): Promise<void> {
    this.#latestClient = message.header.session;
    this.#worker.send(message);
  }

  interrupt(): void {
    this.#worker.send({
      channel: "control",
      ...createMessage(this.#latestClient ?? "", "interrupt_request", {}),
    });
  }

  dispose(): void {
    if (this.isDisposed) return;
    this.isDisposed = true;
    this.#worker.stop();
    this.disposed.emit();
  }
}

/** JupyterLite's interrupt only cancels the cells that wait. */
export class KernelClient extends LiteKernelClient {
  override async interrupt(id: string): Promise<void> {
    ((await this.getModel(id)) as WorkerKernel | undefined)?.interrupt();
  }
}

/** JupyterLite gives one session to all notebooks of one name, even in different folders. */
export class SessionClient extends LiteSessionClient {
  override async startNew(options: Session.ISessionOptions): Promise<Session.IModel> {
    const { name, type } = options;
    return Object.assign(await super.startNew({ ...options, name: newId() }), { name, type });
  }
}
