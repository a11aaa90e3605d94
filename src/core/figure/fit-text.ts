// Fits the text of one panel to its size, as Vega wraps none.
import { channelsOf, extentOf, valuesOf, type Channel, type Panel, type Part } from "./spec-parts.js";
import { boxed, LINE_HEIGHT, textWidth, unwrapped, widest, wrapped } from "./text-width.js";

/** The style of a text mark that names the end of a bar. The x axis is widened until it fits. */
export const END_LABEL = "end-label";
/** The style of a text mark in a box. Its rows have a `label`, a last line `tail`, and a `share` of the panel's width. */
export const BOX_LABEL = "box-label";

const MOST_LINES = 3;

/** A title in lines within `pixels`. */
export function fitTitle(part: Part, pixels: number): void {
  if (!part.title) return;
  const title = (
    typeof part.title === "object" && !Array.isArray(part.title) ? part.title : { text: part.title }
  ) as Record<string, unknown>;
  const lines = (text: unknown, size: number, isBold?: boolean): string[] => {
    const given = [text].flat().map(String);
    return widest(given, { size, isBold }) <= pixels
      ? given
      : wrapped(unwrapped(given), pixels, { size, isBold });
  };
  if ([title.text, title.subtitle].some((text) => typeof text === "object" && !Array.isArray(text))) return;
  part.title = {
    ...title,
    text: lines(unwrapped(title.text), Number(title.fontSize ?? 14), title.fontWeight !== "normal"),
    subtitle: title.subtitle ? lines(title.subtitle, 11) : undefined,
  };
}

export function fitAxisTitles({ part }: Panel): void {
  for (const [name, side] of [
    ["x", part.width],
    ["y", part.height],
  ] as const)
    for (const channel of side ? channelsOf(part, name) : []) {
      if (!channel.title) continue;
      const lines = wrapped(unwrapped(channel.title), (side as number) + 20, { size: 12 });
      channel.title = lines.length > 1 ? lines : lines[0];
    }
}

/** The channels of an axis that lists names, and those names. */
function namedAxis({ part, layers }: Panel, name: "x" | "y"): { channels: Channel[]; names: string[] } {
  const channels = channelsOf(part, name).filter(
    ({ type = "nominal", field, axis }) =>
      field && /nominal|ordinal/.test(type) && axis !== null && axis?.labels !== false,
  );
  const names = channels.length > 0 ? [...new Set(valuesOf(layers, name))] : [];
  return { channels, names: names.filter((each) => typeof each === "string") };
}

const labelsFrom = (names: readonly string[], lines: readonly string[][]): string =>
  `indexof(${JSON.stringify(names)}, datum.value) < 0 ? datum.label : ${JSON.stringify(lines)}[indexof(${JSON.stringify(names)}, datum.value)]`;

/** The names of the rows in lines within `pixels`. The rows grow to hold them. Returns the width that they take. */
export function fitRowNames(panel: Panel, pixels: number): number | undefined {
  const { channels, names } = namedAxis(panel, "y");
  if (names.length === 0) return undefined;
  const font = { size: Number(channels[0].axis?.labelFontSize ?? 11) };
  const lines = names.map((name) => boxed(name, pixels, MOST_LINES, font));
  const most = Math.max(...lines.map(({ length }) => length));
  if (widest(names, font) <= Math.min(pixels, 170) && !channels[0].axis?.labelOffset)
    return widest(names, font);
  const labelExpr = labelsFrom(names, lines);
  const counts = `${JSON.stringify(lines.map(({ length }) => length - 1))}[indexof(${JSON.stringify(names)}, datum.value)]`;
  const labelOffset = { expr: `${-LINE_HEIGHT / 2} * (${counts} || 0)` };
  for (const channel of channels)
    channel.axis = { ...channel.axis, labelExpr, labelOffset, labelLimit: 0, labelLineHeight: LINE_HEIGHT };
  const { part } = panel;
  if (most > 1 && typeof part.height !== "object")
    part.height = Math.max(part.height ?? 0, names.length * (most * LINE_HEIGHT + 7));
  return widest(lines.flat(), font);
}

/** The names of the columns stand upright, in lines, where every word fits its column. */
export function fitColumnNames(panel: Panel): void {
  const { channels, names } = namedAxis(panel, "x");
  const pixels = Number(panel.part.width) / names.length - 5;
  const lines = names.map((name) => wrapped(name, pixels));
  const { labelAngle, labelExpr } = channels[0]?.axis ?? {};
  // Only names that were slanted, or that an earlier fit stood upright, are ours to turn.
  if (!(pixels > 0) || !(labelAngle || String(labelExpr).startsWith("indexof("))) return;
  const turned =
    widest(lines.flat()) > pixels
      ? { labelAngle: labelAngle || -35, labelExpr: undefined }
      : { labelAngle: 0, labelExpr: labelsFrom(names, lines) };
  for (const channel of channels) channel.axis = { ...channel.axis, ...turned };
}

/** Wraps the names at the ends of bars, and widens the x axis until they lie within the panel. */
export function fitEndLabels({ part, layers }: Panel): void {
  const labelled = layers.filter(({ mark }) => mark.style === END_LABEL);
  const width = Number(part.width);
  const ends = labelled.flatMap(({ mark, rows, encoding: { x, text } }) => {
    const field = text?.field as string;
    Object.assign(mark, {
      lineBreak: "\n",
      lineHeight: 11,
      dy: { expr: `indexof(datum['${field}'], '\\n') < 0 ? 0 : -5.5` },
    });
    return rows.map((row) => {
      const lines = boxed(String((row[`${field}InFull`] ??= row[field])), Math.min(150, 0.28 * width), 2);
      row[field] = lines.join("\n");
      const reach = (widest(lines) + Math.abs(Number(mark.dx)) + 8) / width;
      return { at: row[x?.field as string] as number, reach: mark.align === "right" ? -reach : reach };
    });
  });
  // A range that was asked for has clipped the marks, and stays.
  if (
    ends.length === 0 ||
    layers.some(({ mark }) => mark.clip) ||
    labelled[0].encoding.x?.scale?.type === "log"
  )
    return;
  const values = valuesOf(layers, "x", "x2");
  let [low, high] = extentOf(values);
  for (let pass = 0; pass < 20 && high > low; pass++)
    [low, high] = extentOf([...values, ...ends.map(({ at, reach }) => at + reach * (high - low))]);
  const domain = [low, high].map((end) => Number(end.toPrecision(6)));
  if (high > low) for (const channel of channelsOf(part, "x")) channel.scale = { ...channel.scale, domain };
}

/** Wraps the labels of boxes. The rows grow to hold them. */
export function fitBoxLabels({ part, layers }: Panel): void {
  for (const { mark, rows, encoding } of layers.filter(({ mark }) => mark.style === BOX_LABEL)) {
    const font = { size: Number(mark.fontSize) };
    let most = 0;
    for (const row of rows) {
      const room = Number(row.share) * Number(part.width) - 4;
      const label = room < textWidth("Mm…", font) - 4 ? [] : boxed(String(row.label), room, MOST_LINES, font);
      const lines = [...label, ...(textWidth(String(row.tail), font) <= room + 4 ? [row.tail] : [])];
      Object.assign(row, { text: lines.join("\n"), lift: (-LINE_HEIGHT / 2) * (lines.length - 1) });
      most = Math.max(most, lines.length);
    }
    Object.assign(mark, { lineBreak: "\n", lineHeight: LINE_HEIGHT, dy: { expr: "datum.lift" } });
    const count = new Set(rows.map((row) => row[encoding.y?.field as string])).size;
    const needed = (count * (most * LINE_HEIGHT + 6)) / Number(rows[0]?.boxHeight ?? 1);
    part.height = Math.max(Number(part.height), Math.ceil(needed));
  }
}
