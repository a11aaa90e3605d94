// Jupyter's notebook format, version 4.
import type { MimeBundle } from "../../src/core/display.js";
import { InputError, messageOf } from "../../src/core/errors.js";
import { readFile } from "../../src/platform/node/files.js";
import type { Content, Failure } from "../protocol/messages.js";

/** A file holds text whole or as a list of lines. */
export type Text = string | string[];

export type RichOutput = {
  output_type: "display_data" | "execute_result";
  data: MimeBundle;
  metadata: Content;
  execution_count?: number;
};
export type Output =
  RichOutput | { output_type: "stream"; name: string; text: Text } | ({ output_type: "error" } & Failure);

export interface Cell {
  cell_type: "code" | "markdown" | "raw";
  source: Text;
  metadata: Content;
  outputs?: Output[];
  execution_count?: number | null;
  attachments?: Record<string, MimeBundle>;
}

export interface Notebook {
  cells: Cell[];
  metadata: Content;
  nbformat: number;
  nbformat_minor: number;
}

export const joined = (text: unknown): string => (Array.isArray(text) ? text.join("") : String(text));

export const toLines = (text: string): string[] => text.match(/[^\n]*\n|[^\n]+/g) ?? [];

export const hasTag = ({ metadata }: Cell, tag: string): boolean =>
  Array.isArray(metadata.tags) && metadata.tags.includes(tag);

const isText = (value: unknown): boolean => [value].flat().every((line) => typeof line === "string");

export async function readNotebook(path: string): Promise<Notebook> {
  const bytes = await readFile(path).catch((error: NodeJS.ErrnoException) => {
    throw new InputError(
      `${path} ${error.code === "ENOENT" ? "does not exist" : `cannot be read (${error.message})`}.`,
    );
  });
  return parseNotebook(bytes, path);
}

export function parseNotebook(bytes: Uint8Array, path: string): Notebook {
  let notebook: Notebook | null;
  try {
    notebook = JSON.parse(new TextDecoder("utf-8", { fatal: true }).decode(bytes)) as Notebook | null;
  } catch (error) {
    throw new InputError(`${path} is not a notebook: it must be JSON in UTF-8 (${messageOf(error)}).`);
  }
  if (notebook?.nbformat !== 4 || !Array.isArray(notebook.cells)) {
    throw new InputError(`${path} is not a notebook of format 4. Open it in Jupyter and save it again.`);
  }
  notebook.cells.forEach((cell: Cell | null, index) => {
    if (!cell || !["code", "markdown", "raw"].includes(cell.cell_type) || !isText(cell.source)) {
      throw new InputError(
        `${path}, cell ${index + 1}: it lacks a known cell_type or the text of its source.`,
      );
    }
    cell.metadata ??= {};
  });
  notebook.metadata ??= {};
  return notebook;
}

/** JSON as Jupyter indents it, except that a chart's data takes one line and not one for each number. */
function indented(value: unknown, indent: string): string {
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const inner = `${indent} `;
  const items = Array.isArray(value)
    ? value.map((item) => indented(item, inner))
    : Object.entries(value)
        .filter(([, item]) => item !== undefined)
        .map(([key, item]) => {
          const isData = /^application\/(.*\+)?json$/.test(key);
          return `${JSON.stringify(key)}: ${isData ? JSON.stringify(item) : indented(item, inner)}`;
        });
  const [open, close] = Array.isArray(value) ? "[]" : "{}";
  return items.length === 0
    ? open + close
    : `${open}\n${inner}${items.join(`,\n${inner}`)}\n${indent}${close}`;
}

export function notebookText(notebook: Notebook): string {
  return `${indented(notebook, "")}\n`;
}
