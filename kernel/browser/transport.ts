import { createMessage, newId, type Channel } from "../protocol/messages.js";
import type { Routed } from "../protocol/site.js";
import type { Envelope } from "../protocol/wire.js";
import { Kernel } from "../server/kernel.js";

/** Starts a kernel in this worker, and gives the function that takes its requests. It ends with the worker. */
export function startKernel(send: (message: Routed) => void): (request: Routed) => void {
  const session = newId();
  const handlers = new Map<Channel, (request: Envelope) => void>();
  new Kernel({
    listen: (channel, handle) => void handlers.set(channel, handle),
    answer: (channel, { message }, type, content) =>
      send({ channel, ...createMessage(session, type, content, message.header) }),
    publish: (type, content, parent, buffers) =>
      send({ channel: "iopub", ...createMessage(session, type, content, parent), buffers }),
    close: async () => undefined,
  });
  return (message) => handlers.get(message.channel)?.({ route: [], message });
}
