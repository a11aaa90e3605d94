// Columns parted by spaces, as R, NumPy, MATLAB and Fortran write them.
import { commonest } from "./grid.js";

const CELL = /"((?:[^"\\]|\\.|"")*)"(?=\s|$)|\S+/g;
/** Starts a comment in NumPy and in MATLAB. It stays with the word after it. */
const COMMENT = /^\s*[#%]\s+/;

type Span = readonly [start: number, end: number];

function split(line: string): { cells: string[]; spans: Span[] } {
  const mark = COMMENT.exec(line)?.[0] ?? "";
  const matches = [...(" ".repeat(mark.length) + line.slice(mark.length)).matchAll(CELL)];
  const cells = matches.map(([whole, quoted]) => quoted?.replace(/\\"|""/g, '"') ?? whole);
  if (mark) cells[0] = `# ${cells[0] ?? ""}`;
  return { cells, spans: matches.map((match) => [match.index, match.index + match[0].length]) };
}

/** The commonest number of cells in a line, and how many lines have it. */
export function spacedWidth(lines: readonly string[]): { value: number; count: number } {
  return commonest(lines.map((line) => split(line).cells.length).filter((width) => width > 1));
}

/** A function that cuts one line after another into about `width` cells. */
export function spacedCutter(width: number): (line: string) => string[] {
  let full: Span[] | undefined;
  return (line) => {
    const { cells, spans } = split(line);
    if (cells.length === width) full = spans;
    if (cells.length > width) {
      // In aligned columns, a heading or a name may hold single spaces.
      const wide = line.trim().split(/\s{2,}/);
      return wide.length === width ? wide : cells;
    }
    if (cells.length === width || !full) return cells;
    // In aligned columns, a cell that is left blank shows by where the others stand.
    const places = spans.map(
      ([start, end]) => full?.findIndex(([from, to]) => start < to && end > from) ?? -1,
    );
    if (!places.every((place, i) => place > (places[i - 1] ?? -1))) return cells;
    return full.map((_, place) => cells[places.indexOf(place)] ?? "");
  };
}
