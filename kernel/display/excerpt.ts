/** Characters of a long line. */
const [WIDTH, BEFORE_MARK] = [90, 30];

/** A line of `source` with a mark under `length` characters. Lines and columns count from 1. */
export function excerpt(source: string, line: number, column: number, length: number = 1): string[] {
  const whole = source.split(/\r\n?|\n/)[line - 1] ?? "";
  const cut = whole.length > WIDTH ? Math.max(0, column - 1 - BEFORE_MARK) : 0;
  const text = `${cut > 0 ? "…" : ""}${whole.slice(cut, cut + WIDTH)}${whole.length > cut + WIDTH ? "…" : ""}`;
  const before = text.slice(0, column - 1 - cut + Math.sign(cut));
  const indent = before.replace(/[^\t]/gu, " ");
  const mark = "^".repeat(Math.max(1, Math.min(length, BEFORE_MARK, text.length - before.length)));
  return [`  ${line} | ${text}`, `  ${" ".repeat(String(line).length)} | ${indent}${mark}`];
}
