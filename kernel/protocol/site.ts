// What the page of a site and its workers say to each other.
import type { ProgressReport } from "../../src/core/host.js";
import type { Channel, Message } from "./messages.js";

/** A message as it passes between a page and its kernel. */
export interface Routed extends Message {
  readonly channel: Channel;
}

export interface CheckRequest {
  readonly path: string;
  readonly bytes: Uint8Array;
}

export type CheckReport =
  { readonly progress: ProgressReport } | { readonly passes: boolean; readonly text: string };
