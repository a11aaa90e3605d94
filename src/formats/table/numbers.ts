import { plainText, type Cell } from "./grid.js";

export type DecimalMark = "." | ",";

/** "1,234" and "1.234" are a thousand times apart, by the writer's country. */
const AMBIGUOUS = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
const SPELLINGS = {
  ".": /^[+-]?((\d+|[1-9]\d{0,2}([, ']\d{3})+|[1-9]\d?(,\d\d)+,\d{3})(\.\d*)?|\.\d+)([ed][+-]?\d+)?$/i,
  ",": /^[+-]?((\d+|[1-9]\d{0,2}([. ']\d{3})+)(,\d*)?|,\d+)([ed][+-]?\d+)?$/i,
};
const LONGEST_NUMBER = 100;

/** Without its currency sign and per cent sign, and with plain spaces and minus signs. */
function bare(text: string): string {
  if (text.length > LONGEST_NUMBER) return "";
  return plainText(text)
    .replace(/\s+/g, " ")
    .replace(/[−–]/g, "-")
    .replaceAll("’", "'")
    .trim()
    .replace(/^([+-]?)[$€£¥] ?| ?[$€£¥%]$/, "$1");
}

/** The decimal mark that a cell proves its writer to use, if it proves one. */
export function markShownBy(cell: Cell | undefined): DecimalMark | undefined {
  if (typeof cell !== "string" || !/[.,]/.test(cell)) return undefined;
  const text = bare(cell);
  if (AMBIGUOUS.test(text)) return undefined;
  return SPELLINGS["."].test(text) ? "." : SPELLINGS[","].test(text) ? "," : undefined;
}

/** How to read "1.234" and "1,234" in one column. Where a mark is missing, the cell is refused. */
export interface Convention {
  readonly withPoint?: DecimalMark;
  readonly withComma?: DecimalMark;
}

/** The number that `text` spells: NaN if none, and "ambiguous" if `convention` does not settle it. */
export function parseNumber(text: string, convention: Convention): number | "ambiguous" {
  const plain = Number(text);
  // Number() also takes blanks and "0x10", which are no numbers here.
  const isPlain =
    convention.withPoint === "."
      ? !Number.isInteger(plain) || /^[-\d.]+(e\d+)?$/i.test(text)
      : /^\d+$/.test(text);
  if (isPlain && plain - plain === 0) return plain;
  const digits = bare(text);
  let mark: DecimalMark | undefined = SPELLINGS["."].test(digits) ? "." : ",";
  if (AMBIGUOUS.test(digits)) mark = digits.includes(".") ? convention.withPoint : convention.withComma;
  if (!mark) return "ambiguous";
  if (!SPELLINGS[mark].test(digits)) return NaN;
  const [mantissa, exponent = "0"] = digits
    .replace(mark === "." ? /[, ']/g : /[. ']/g, "")
    .replace(",", ".")
    .split(/[ed]/i);
  return Number(`${mantissa}e${Number(exponent) - (text.trimEnd().endsWith("%") ? 2 : 0)}`);
}
