import type { MimeBundle } from "../../src/core/display.js";
import { bundleFor } from "../display/bundle.js";
import { currentJob } from "../node/ownership.js";
import { newId } from "../protocol/messages.js";
import type { Payload } from "./messages.js";
import { failureOf } from "./stack-traces.js";

/** Ways to show something under a cell. */
export interface Display {
  /** Shows a value as it would be shown as a cell's last. */
  (value: unknown): void;
  /** Shows Markdown, with equations between dollar signs. */
  markdown(text: string): void;
  html(html: string): void;
  svg(svg: string): void;
  latex(latex: string): void;
  text(text: string): void;
  png(bytes: Uint8Array): void;
  jpeg(bytes: Uint8Array): void;
  /** Shows `data` of any media type. */
  raw(mediaType: string, data: unknown): void;
}

export interface CellDisplay extends Display {
  /** A display with one place in the notebook: each use, from any cell, replaces what it showed before. */
  slot(): Display;
  /** Removes the cell's outputs so far. With `wait`, only when the next one arrives, to avoid flicker. */
  clear(options?: { wait?: boolean }): void;
}

type Show = (bundle: MimeBundle | Promise<MimeBundle>) => void;

/** Sends bundles as new outputs or, given an id, as one output and then its updates. */
export function shower(id?: string): Show {
  let isShown = false;
  return (bundle) => {
    const type = isShown && id ? "update_display_data" : "display_data";
    const payload = (data: MimeBundle): Payload => ({
      type,
      content: { data, metadata: {}, transient: id ? { display_id: id } : {} },
    });
    const complaint = (error: unknown): Payload => ({
      type: "stream",
      content: {
        name: "stderr",
        text: `A value could not be shown. ${failureOf(error).traceback.join("\n")}\n`,
      },
    });
    isShown = true;
    currentJob().output(bundle instanceof Promise ? bundle.then(payload, complaint) : payload(bundle));
  };
}

/** Enough for a sentence of results to read well in a terminal: no marks of bold, and no escapes of money. */
const withoutMarkup = (markdown: string): string =>
  String(markdown)
    .replace(/\*\*(\S(?:.*?\S)??)\*\*/g, "$1")
    .replaceAll("\\$", "$");

function displayOn(show: Show): Display {
  const raw = (mediaType: string, data: unknown): void =>
    show({ [mediaType]: data instanceof Uint8Array ? Buffer.from(data).toString("base64") : data });
  const as =
    (mediaType: string) =>
    (data: unknown): void =>
      raw(mediaType, data);
  return Object.assign((value: unknown) => show(bundleFor(value)), {
    markdown: (text: string) => show({ "text/markdown": text, "text/plain": withoutMarkup(text) }),
    html: as("text/html"),
    svg: as("image/svg+xml"),
    latex: as("text/latex"),
    text: as("text/plain"),
    png: as("image/png"),
    jpeg: as("image/jpeg"),
    raw,
  });
}

export const display: CellDisplay = Object.assign(displayOn(shower()), {
  slot: () => displayOn(shower(newId())),
  clear: ({ wait = false } = {}) => currentJob().output({ type: "clear_output", content: { wait } }),
});
