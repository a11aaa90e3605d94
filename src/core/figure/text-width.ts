import { BOLD_WIDTHS, REGULAR_WIDTHS } from "./font-widths.js";

export interface Font {
  /** Pixels. */
  readonly size: number;
  readonly isBold?: boolean;
}

/** Of axes and legends. */
export const LABEL_FONT: Font = { size: 11 };
export const LINE_HEIGHT = 12;

const [REGULAR, BOLD] = [REGULAR_WIDTHS, BOLD_WIDTHS].map(
  (table) =>
    new Map(
      Object.entries(table).flatMap(([width, signs]) =>
        [...signs].map((sign) => [sign, Number(width)] as const),
      ),
    ),
);

/** Pixels, without kerning. The signs of East Asia are taken as square, and other unknown ones as a digit. */
export function textWidth(text: string, { size, isBold }: Font = LABEL_FONT): number {
  let total = 0;
  for (const sign of text.normalize("NFD").replace(/\p{Mn}/gu, ""))
    total += (isBold ? BOLD : REGULAR).get(sign) ?? (sign >= "\u2E80" ? 100 : 56);
  return (total * size) / 100;
}

export const widest = (texts: readonly string[], font?: Font): number =>
  texts.reduce((most, text) => Math.max(most, textWidth(text, font)), 0);

function linesWithin(text: string, pixels: number, font?: Font): string[] {
  const lines: string[] = [];
  // A line may end at a space, or after a hyphen or an underscore within a word.
  for (const word of text.split(/(?<= )|(?<=\p{L}{2}[-_/])(?=\p{L}{2})/u)) {
    const longer = `${lines.at(-1)}${word}`;
    if (lines.length > 0 && textWidth(longer.trimEnd(), font) <= pixels) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines.map((line) => line.trim());
}

/** `text` in as few lines as fit within `pixels`, of about equal length. A longer word stands alone. */
export function wrapped(text: string, pixels: number, font?: Font): string[] {
  let lines = linesWithin(text, pixels, font);
  for (let room = 0.95 * pixels; lines.length > 1 && room > 0.5 * pixels; room *= 0.95) {
    const evener = linesWithin(text, room, font);
    if (evener.length > lines.length) break;
    lines = evener;
  }
  return lines;
}

/** Undoes `wrapped`. */
export const unwrapped = (lines: unknown): string =>
  [lines]
    .flat()
    .join("\n")
    .replace(/(\p{L}{2}[-_/])\n/gu, "$1")
    .replaceAll("\n", " ");

/** As `wrapped`, but in at most `most` lines, and with an ellipsis where one is cut short. */
export function boxed(text: string, pixels: number, most: number, font?: Font): string[] {
  const lines = wrapped(text, pixels, font);
  if (lines.length > most) lines.push(unwrapped(lines.splice(most - 1)));
  return lines.map((line) => {
    const signs = [...line];
    if (textWidth(line, font) <= pixels) return line;
    while (signs.length > 1 && textWidth(`${signs.join("")}…`, font) > pixels) signs.pop();
    return `${signs.join("").trimEnd()}…`;
  });
}
