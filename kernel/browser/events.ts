// A busy loop can print faster than the kernel takes messages, and an interrupt would wait behind them all.
// So what it prints beyond a few lines in a moment travels together.
import { tellAbove } from "../../src/platform/browser/workers.js";
import type { Event } from "../executor/messages.js";

/** Milliseconds. */
const MOMENT = 30;
const MOST_IN_A_MOMENT = 100;

let moment = { start: 0, count: 0 };
let gathered: { readonly job: number; readonly name: unknown; text: string } | undefined;

function flush(): void {
  if (!gathered) return;
  const { job, ...content } = gathered;
  gathered = undefined;
  tellAbove({ kind: "output", job, payload: { type: "stream", content } } satisfies Event);
}

export function emit(event: Event): void {
  const now = performance.now();
  if (now - moment.start > MOMENT) moment = { start: now, count: 0 };
  if (event.kind !== "output" || event.payload.type !== "stream" || ++moment.count <= MOST_IN_A_MOMENT) {
    flush();
    return tellAbove(event);
  }
  const { name, text } = event.payload.content;
  if (gathered?.job !== event.job || gathered.name !== name) flush();
  if (!gathered) queueMicrotask(flush);
  (gathered ??= { job: event.job, name, text: "" }).text += text;
}
