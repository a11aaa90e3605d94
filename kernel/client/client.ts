import { randomUUID } from "node:crypto";
import { Dealer, Subscriber } from "zeromq";
import { addressOf, type Connection } from "../protocol/connection.js";
import type { Channel } from "../protocol/messages.js";
import { listen, sender } from "../protocol/sockets.js";
import { kernelClient, type KernelClient } from "./requests.js";

export function connect(connection: Connection): KernelClient {
  const session = randomUUID();
  // The kernel asks for input on the stdin socket that has the shell socket's identity.
  const dealer = (): Dealer => new Dealer({ routingId: session, linger: 0, sendHighWaterMark: 0 });
  const iopub = new Subscriber({ linger: 0, receiveHighWaterMark: 0 });
  iopub.subscribe();
  const sockets = { shell: dealer(), control: dealer(), stdin: dealer(), iopub };
  for (const channel of Object.keys(sockets) as Channel[]) {
    sockets[channel].connect(addressOf(connection, channel));
    void listen(sockets[channel], connection, ({ message }) => receive(channel, message));
  }
  const senders = {
    shell: sender(sockets.shell, connection),
    control: sender(sockets.control, connection),
    stdin: sender(sockets.stdin, connection),
  };
  const send: KernelClient["send"] = (channel, message) => void senders[channel]({ route: [], message });

  const { receive, ...client } = kernelClient(session, send, () => {
    for (const socket of Object.values(sockets)) socket.close();
  });
  return client;
}
