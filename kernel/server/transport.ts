import type { Content, Header } from "../protocol/messages.js";
import type { Envelope } from "../protocol/wire.js";

export type RequestChannel = "shell" | "control" | "stdin";

/** How messages reach a kernel and leave it. */
export interface Transport {
  listen(channel: RequestChannel, handle: (request: Envelope) => void): void;
  /** Sends a message to the client that sent `request`. */
  answer(channel: RequestChannel, request: Envelope, type: string, content: Content): void;
  /** Sends a message to all clients. */
  publish(type: string, content: Content, parent?: Header, buffers?: readonly Uint8Array[]): void;
  /** Ends the kernel, once all its messages have left. */
  close(): Promise<void>;
}
