import { randomHex } from "../../src/platform/node/bytes.js";

export const PROTOCOL_VERSION = "5.3";
export const KERNEL_NAME = "quaketree";
export const KERNEL_DISPLAY_NAME = "TypeScript (quaketree)";

export type Channel = "shell" | "control" | "stdin" | "iopub";
export type Content = Record<string, unknown>;

export interface Header {
  readonly msg_id: string;
  readonly msg_type: string;
  readonly session: string;
  readonly username: string;
  readonly date: string;
  readonly version: string;
}

/** A message of Jupyter's protocol, with the specification's field names. */
export interface Message {
  readonly header: Header;
  readonly parent_header: Partial<Header>;
  readonly metadata: Content;
  readonly content: Content;
  readonly buffers?: readonly Uint8Array[];
}

/** The fields of an `error` message, and of a reply whose status is "error". */
export type Failure = { readonly ename: string; readonly evalue: string; readonly traceback: string[] };

/** For a message, a comm or a display. */
export const newId = (): string => randomHex(16);

export function createMessage(session: string, type: string, content: Content, parent?: Header): Message {
  const header = {
    msg_id: newId(),
    msg_type: type,
    session,
    username: "quaketree",
    date: new Date().toISOString(),
    version: PROTOCOL_VERSION,
  };
  return { header, parent_header: parent ?? {}, metadata: {}, content };
}

/** A failure that has no stack. Front ends draw only the traceback, so it repeats the message. */
export function plainFailure(ename: string, evalue: string): Failure {
  return { ename, evalue, traceback: [`${ename}: ${evalue}`] };
}
