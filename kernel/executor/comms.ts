import type { Comm } from "../../src/core/host.js";
import { currentJob } from "../node/ownership.js";
import { newId, type Content } from "../protocol/messages.js";
import type { Payload } from "./messages.js";

type Handler = (data: Content, buffers: Uint8Array[]) => void | Promise<void>;
type Opener = (comm: CellComm, data: Content) => void | Promise<void>;

/** The kernel's end of a channel to a front end. */
export interface CellComm extends Comm {
  send(data: Content, buffers?: readonly Uint8Array[]): void;
  onMessage(handler: Handler): void;
  /** Called when the front end closes the comm. */
  onClose(handler: Handler): void;
}

const targets = new Map<string, Opener>();
const open = new Map<string, { comm_msg?: Handler; comm_close?: Handler }>();

function post(type: string, content: Content, buffers: readonly Uint8Array[] = []): void {
  currentJob().output({
    type,
    content,
    buffers: buffers.map((bytes) => Buffer.from(bytes).toString("base64")),
  });
}

function createComm(id: string): CellComm {
  const handlers: { comm_msg?: Handler; comm_close?: Handler } = {};
  open.set(id, handlers);
  return {
    send: (data, buffers) => void (open.has(id) && post("comm_msg", { comm_id: id, data }, buffers)),
    close: () => void (open.delete(id) && post("comm_close", { comm_id: id, data: {} })),
    onMessage: (handler) => void (handlers.comm_msg = handler),
    onClose: (handler) => void (handlers.comm_close = handler),
  };
}

export function registerCommTarget(target: string, onOpen: Opener): void {
  targets.set(target, onOpen);
}

export function openComm(target: string, data: Content = {}): CellComm {
  const id = newId();
  post("comm_open", { comm_id: id, target_name: target, data });
  return createComm(id);
}

/** Acts on a front end's comm_open, comm_msg or comm_close. */
export async function receiveComm({ type, content, buffers = [] }: Payload): Promise<void> {
  const id = String(content.comm_id);
  const data = (content.data ?? {}) as Content;
  if (type === "comm_open") {
    const comm = createComm(id);
    const onOpen = targets.get(String(content.target_name));
    return onOpen ? onOpen(comm, data) : comm.close();
  }
  const handler = open.get(id)?.[type as "comm_msg" | "comm_close"];
  if (type === "comm_close") open.delete(id);
  await handler?.(
    data,
    buffers.map((text) => Buffer.from(text, "base64")),
  );
}
