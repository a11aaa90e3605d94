import { notebookText as indentedText, toLines, type Notebook } from "../../notebook/format.js";
import { HttpError, isObject, type JsonObject } from "../json.js";

interface StoredCell extends JsonObject {
  readonly metadata: JsonObject;
  readonly outputs?: readonly JsonObject[];
}

/** A notebook in any kernel's language. Fields that we do not know are kept. */
export interface StoredNotebook extends JsonObject {
  readonly cells: readonly StoredCell[];
}

export const EMPTY_NOTEBOOK: StoredNotebook = { cells: [], metadata: {}, nbformat: 4, nbformat_minor: 5 };

const isCell = (cell: unknown): boolean =>
  isObject(cell) &&
  isObject(cell.metadata) &&
  (cell.outputs === undefined || (Array.isArray(cell.outputs) && cell.outputs.every(isObject)));

export function checkNotebook(value: unknown, path: string): StoredNotebook {
  if (isObject(value) && value.nbformat === 4 && Array.isArray(value.cells) && value.cells.every(isCell)) {
    return value as StoredNotebook;
  }
  throw new HttpError(400, `"${path}" is not a notebook of format 4. To mend it, choose Open With > Editor.`);
}

const mapValues = (object: JsonObject, change: (value: unknown, key: string) => unknown): JsonObject =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value, key)]));

/** Applies `change` to each text that a file may hold as a list of lines. */
function mapTexts(notebook: StoredNotebook, change: (text: unknown) => unknown): StoredNotebook {
  const inBundle = (bundle: unknown): unknown =>
    isObject(bundle)
      ? mapValues(bundle, (value, type) => (/[/+]json$/.test(type) ? value : change(value)))
      : bundle;
  const cells = notebook.cells.map((cell) => ({
    ...cell,
    source: change(cell.source),
    attachments: isObject(cell.attachments) ? mapValues(cell.attachments, inBundle) : undefined,
    outputs: cell.outputs?.map((output) => ({
      ...output,
      ...("text" in output && { text: change(output.text) }),
      ...("data" in output && { data: inBundle(output.data) }),
    })),
  }));
  return { ...notebook, cells };
}

/** The notebook as JupyterLab takes it. */
export function joinLines(notebook: StoredNotebook): StoredNotebook {
  return mapTexts(notebook, (text) => (Array.isArray(text) ? text.join("") : text));
}

/** The notebook as Jupyter writes it, a line of text to a line of the file, so that changes are easy to see. */
export function notebookText(notebook: StoredNotebook): string {
  const split = mapTexts(notebook, (text) => (typeof text === "string" ? toLines(text) : text));
  const sortKeys = (_: string, value: unknown): unknown =>
    isObject(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value;
  return indentedText(JSON.parse(JSON.stringify(split, sortKeys)) as Notebook);
}

/** Whether each cell with a rich output was run, or declared trusted, by the user. */
export function hasOnlyTrustedOutputs({ cells }: StoredNotebook): boolean {
  return cells.every(
    ({ metadata, outputs = [] }) =>
      metadata.trusted === true ||
      outputs.every(({ output_type }) => /^(stream|error)$/.test(`${output_type}`)),
  );
}

/** Replaces every cell's mark. Undefined removes it. */
export function markCells(notebook: StoredNotebook, trusted: boolean | undefined): StoredNotebook {
  const cells = notebook.cells.map((cell) => ({
    ...cell,
    metadata: { ...cell.metadata, trusted: cell.cell_type === "code" ? trusted : undefined },
  }));
  return { ...notebook, cells };
}
