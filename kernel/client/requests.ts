import { createMessage, type Channel, type Content, type Message } from "../protocol/messages.js";

export type RequestChannel = Exclude<Channel, "iopub">;
export type Listener = (channel: Channel, message: Message) => void;

/** A connection to a running Jupyter kernel. */
export interface KernelClient {
  /** Signs and sends a message as it is. */
  send(channel: RequestChannel, message: Message): void;
  /** Calls `listener` with every message from the kernel. Returns a function that stops this. */
  onMessage(listener: Listener): () => void;
  /** Sends a request, and gives its reply once the kernel is idle. `listener` hears all that it causes. */
  request(channel: RequestChannel, type: string, content?: Content, listener?: Listener): Promise<Content>;
  /** Resolves when the kernel answers and its broadcasts arrive. */
  ready(): Promise<void>;
  /** Closes the connection. Requests that still wait fail with `reason`. */
  close(reason?: Error): void;
}

/** A kernel that its client started. */
export interface OwnKernel extends KernelClient {
  interrupt(): Promise<void>;
  /** Asks the kernel to end, and kills it if it does not. */
  shutdown(): Promise<void>;
}

/** A subscriber misses what is published before it has joined, so it asks again this often. Milliseconds. */
const NUDGE_INTERVAL = 50;

/** A client over any connection. Each message from the kernel goes to `receive`. */
export function kernelClient(
  session: string,
  send: KernelClient["send"],
  disconnect: () => void,
): KernelClient & { receive: Listener } {
  const listeners = new Set<Listener>();
  const waiting = new Set<(reason: Error) => void>();
  let closedBecause: Error | undefined;

  const receive: Listener = (channel, message) => {
    for (const listener of [...listeners]) listener(channel, message);
  };

  const onMessage: KernelClient["onMessage"] = (listener) => {
    listeners.add(listener);
    return () => void listeners.delete(listener);
  };

  const request: KernelClient["request"] = (channel, type, content = {}, listener) =>
    new Promise((resolve, reject) => {
      if (closedBecause) return reject(closedBecause);
      const sent = createMessage(session, type, content);
      let reply: Content | undefined;
      let isIdle = false;
      const stop = onMessage((from, message) => {
        if (message.parent_header.msg_id !== sent.header.msg_id) return;
        listener?.(from, message);
        if (from === channel) reply = message.content;
        isIdle ||= message.header.msg_type === "status" && message.content.execution_state === "idle";
        if (!reply || !isIdle) return;
        stop();
        waiting.delete(reject);
        resolve(reply);
      });
      waiting.add(reject);
      send(channel, sent);
    });

  const ready = (): Promise<void> => {
    let timer: NodeJS.Timeout;
    return new Promise<void>((resolve, reject) => {
      const nudge = (): void => void request("shell", "kernel_info_request").then(() => resolve(), reject);
      timer = setInterval(nudge, NUDGE_INTERVAL);
      nudge();
    }).finally(() => clearInterval(timer));
  };

  const close = (reason = new Error("The connection to the kernel is closed.")): void => {
    closedBecause ??= reason;
    disconnect();
    for (const reject of waiting) reject(reason);
    waiting.clear();
  };

  return { send, onMessage, request, ready, close, receive };
}
