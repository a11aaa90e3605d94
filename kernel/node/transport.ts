import { randomUUID } from "node:crypto";
import { Publisher, Router } from "zeromq";
import { addressOf, type Connection, type SocketName } from "../protocol/connection.js";
import { createMessage } from "../protocol/messages.js";
import { listen, sender } from "../protocol/sockets.js";
import type { Envelope } from "../protocol/wire.js";
import type { Transport } from "../server/transport.js";

// With no high-water mark ZeroMQ drops nothing. The linger, in milliseconds, lets the last reply leave.
const OPTIONS = { sendHighWaterMark: 0, linger: 500 };

/** The kernel's five sockets, and the connection with the ports that were bound. Closing them ends the process. */
export async function bindTransport(requested: Connection): Promise<Transport & { connection: Connection }> {
  const session = randomUUID();
  const router = (): Router => new Router({ ...OPTIONS, handover: true });
  const sockets = {
    shell: router(),
    control: router(),
    stdin: router(),
    hb: router(),
    iopub: new Publisher(OPTIONS),
  };
  const connection = { ...requested };
  for (const name of Object.keys(sockets) as SocketName[]) {
    await sockets[name].bind(addressOf(requested, name));
    connection[`${name}_port`] ||= Number(sockets[name].lastEndpoint?.split(":").at(-1));
  }
  void (async () => {
    for await (const ping of sockets.hb) await sockets.hb.send(ping);
  })();

  const senders = {
    shell: sender(sockets.shell, connection),
    control: sender(sockets.control, connection),
    stdin: sender(sockets.stdin, connection),
    iopub: sender(sockets.iopub, connection),
  };
  const lastSent = new Map<string, Promise<void>>();
  const send = (channel: keyof typeof senders, envelope: Envelope): void =>
    void lastSent.set(channel, senders[channel](envelope));

  return {
    connection,
    listen: (channel, handle) => void listen(sockets[channel], connection, handle),
    answer: (channel, { route, message }, type, content) =>
      send(channel, { route, message: createMessage(session, type, content, message.header) }),
    publish: (type, content, parent, buffers) =>
      send("iopub", {
        route: [Buffer.from(type)],
        message: { ...createMessage(session, type, content, parent), buffers },
      }),
    async close() {
      await Promise.all(lastSent.values());
      for (const socket of Object.values(sockets)) socket.close();
      process.exit();
    },
  };
}
