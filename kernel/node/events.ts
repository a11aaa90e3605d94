import { writeSync } from "node:fs";
import { EVENT_PIPE, type Event } from "../executor/messages.js";

/** Writes at once, so that a busy loop's output shows while it runs. */
export function emit(event: Event): void {
  const bytes = Buffer.from(`${JSON.stringify(event)}\n`);
  for (let sent = 0; sent < bytes.length;) sent += writeSync(EVENT_PIPE, bytes, sent);
}
