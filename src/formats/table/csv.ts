import Papa from "papaparse";
import { csvField, FORMULA } from "../../core/csv-field.js";
import { InputError } from "../../core/errors.js";
import { decoderFor, encodingOf } from "../files/decode.js";
import type { Input } from "../files/read-input.js";
import { checkLimit, LIMITS } from "../limits.js";
import { commonest, toCell, type Columns, type Grid, type RowVisitor } from "./grid.js";
import { spacedCutter, spacedWidth } from "./spaced.js";

const DELIMITERS = ["\t", ";", ",", "|"];
/** No text holds it, so each line is one cell. */
const WHOLE_LINES = "\0";
const PIECE_BYTES = 1 << 16;
const ROWS_SAMPLED = 100;

/** Starts the comment in which we keep what the cells cannot say. */
const METADATA_MARK = "# quaketree ";

/** Delimited text, parsed a piece at a time so that its cells are never all in memory. */
export function csvGrid(input: Input): Grid {
  const { source, bytes } = input;
  const encoding = encodingOf(input);
  checkLines(input);
  const hasApostrophes = bytes.includes("'");

  const scanWith = (
    delimiter: string,
    visit: (cells: string[], row: number) => void,
    lastRow: number,
  ): void => {
    const decode = decoderFor(encoding);
    let row = 0;
    let rest = "";
    for (let start = 0, end = 0; end < bytes.length; start = end) {
      end = start + Math.max(PIECE_BYTES, rest.length);
      const isLast = end >= bytes.length;
      const piece = rest + decode(bytes.subarray(start, end));
      // A carriage return that ends the piece may be half of a line break.
      const text = piece.replace(isLast ? /\r\n?/g : /\r\n|\r(?!$)/g, "\n");
      const parser = new Papa.Parser({
        delimiter,
        newline: "\n",
        ...(delimiter === WHOLE_LINES && { fastMode: true }),
      });
      const { data, errors, meta } = parser.parse(text, 0, !isLast) as Papa.ParseResult<string[]>;
      const badRow = errors.find(({ row }) => isLast || (row ?? 0) < data.length)?.row;
      for (let i = 0; i < data.length; i++) {
        if (++row > lastRow) return;
        if (i === badRow && lastRow === Infinity) {
          throw new InputError(
            `${source}, row ${row}: a quotation mark is not closed. Close it, or double it inside a quoted cell.`,
          );
        }
        visit(hasApostrophes ? data[i].map(withoutGuard) : data[i], row);
      }
      rest = text.slice(meta.cursor);
      checkLimit(`${source}, row ${row + 1}`, "characters", rest.length, LIMITS.rowCharacters);
    }
  };

  // The delimiter is the one that cuts the most rows into the same number of cells.
  const trials = DELIMITERS.map((delimiter) => {
    const rows: string[][] = [];
    const isPresent = bytes.subarray(0, 16 * PIECE_BYTES).includes(delimiter);
    if (isPresent) scanWith(delimiter, (cells) => rows.push(cells), ROWS_SAMPLED);
    const widths = rows.map((cells) => cells.length).filter((width) => width > 1);
    return { delimiter, first: rows[0]?.[0], ...commonest(widths) };
  });
  const { delimiter, first, count } = trials.sort((a, b) => b.count - a.count || b.value - a.value)[0];
  const lines: string[] = [];
  scanWith(WHOLE_LINES, ([line]) => lines.push(line), ROWS_SAMPLED);
  const spaced = spacedWidth(lines);
  const hasDecimalCommas = delimiter === "," && !lines.some((line) => /,\D|\D,/.test(line));
  const isSpaced =
    spaced.count > 1 &&
    (spaced.count > 2 * count + 1 || count === 0 || (hasDecimalCommas && spaced.count >= count));
  const scanSpaced = (visit: RowVisitor, lastRow: number): void => {
    const cut = spacedCutter(spaced.value);
    scanWith(WHOLE_LINES, ([line], row) => visit(cut(line), row), lastRow);
  };
  return {
    source,
    metadata: first?.startsWith(`${METADATA_MARK}{`) ? first.slice(METADATA_MARK.length) : undefined,
    notes: encoding === "windows-1252" ? [`${source} is not UTF-8, and was read as Windows-1252.`] : [],
    mayNameRows: isSpaced || delimiter === "\t",
    scan: (visit, lastRow = Infinity) =>
      isSpaced ? scanSpaced(visit, lastRow) : scanWith(delimiter, visit, lastRow),
  };
}

/** Counting line breaks takes a fraction of a second, where parsing up to the limit takes half a minute. */
function checkLines({ source, bytes }: Input): void {
  if (bytes.length <= LIMITS.rows) return;
  const lineBreak = bytes.includes(10) ? 10 : 13;
  let lines = 0;
  for (let i = 0; i < bytes.length; i++) if (bytes[i] === lineBreak) lines++;
  checkLimit(source, "rows", lines - 1, LIMITS.rows);
}

function withoutGuard(text: string): string {
  return text[0] === "'" && FORMULA.test(text) ? text.slice(1) : text;
}

const ROWS_PER_PIECE = 10_000;

/** Delimited text in UTF-8. Numbers keep every digit, and no text can run as a formula. */
export function csvBytes(columns: Columns, { delimiter = ",", metadata = "" } = {}): Buffer {
  const written = new Map<string, string>();
  const write = (value: unknown): string => {
    const cell = toCell(value);
    if (typeof cell === "number") return String(cell);
    if (!written.has(cell)) written.set(cell, csvField(cell));
    return written.get(cell) as string;
  };
  const lines = metadata ? [write(METADATA_MARK + metadata)] : [];
  lines.push(columns.map(([name]) => write(name)).join(delimiter));
  const pieces: Buffer[] = [];
  const flush = (): number => pieces.push(Buffer.from(`${lines.splice(0).join("\n")}\n`));
  for (let row = 0; row < (columns[0]?.[1].length ?? 0); row++) {
    if (lines.length === ROWS_PER_PIECE) flush();
    lines.push(columns.map(([, values]) => write(values[row])).join(delimiter));
  }
  flush();
  return Buffer.concat(pieces);
}
