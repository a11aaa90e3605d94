import { InputError } from "../../core/errors.js";
import { formatNumber } from "../../core/text.js";
import { logAxis } from "./log-axis.js";
import { axisOf, type AxisOptions, type ChartOptions } from "./options.js";
import {
  channelsOf,
  extentOf,
  isMap,
  isScaled,
  valuesOf,
  type Layer,
  type Panel,
} from "../../core/figure/spec-parts.js";

type AxisName = "x" | "y";

/** On a logarithmic axis, zero is drawn this many times below the lower end, where it is cut off. */
const OFF_THE_AXIS = 1000;

const PLAIN_LABELS = { labelExpr: undefined, labelFontSize: undefined };

/** Refuses a range or a scale that would show nothing, or something false, of `values`. */
export function checkScale(
  what: string,
  { range }: AxisOptions,
  values: readonly unknown[],
  { isLog, format }: { readonly isLog: boolean; readonly format: unknown },
): void {
  const [least, most] = extentOf(values);
  const span = `from ${formatNumber(least)} to ${formatNumber(most)}`;
  if (isLog && !range && least <= 0)
    throw new InputError(
      `${what} runs ${span}, and a logarithmic scale has no zero. Give it a range above zero too, or keep it linear.`,
    );
  if (!range) return;
  if (isLog && range[0] <= 0)
    throw new InputError(`${what} is logarithmic. Start its range above zero, or give it scale: "linear".`);
  if (String(format).includes("%") && range[1] > Math.max(2, 2 * most))
    throw new InputError(`${what} shows percentages. Give its range in fractions, such as [0, 0.5].`);
  if (least <= most && (range[0] > most || range[1] < least))
    throw new InputError(
      `${what} has values ${span}, all outside the range. Give the range in the unit shown.`,
    );
}

/** A bar or an area with one end, which stands on zero. */
const standsOnZero = ({ mark, encoding }: Layer, name: AxisName): boolean =>
  ["bar", "area"].includes(mark.type) && isScaled(encoding[name]) && !encoding[`${name}2`];

function liftZeros(panel: Panel, name: AxisName, floor: number): void {
  for (const channel of channelsOf(panel.part, name, `${name}2`))
    if (typeof channel.datum === "number" && channel.datum <= 0) channel.datum = floor;
  for (const layer of panel.layers) {
    const { part, rows, encoding } = layer;
    for (const field of [encoding[name]?.field, encoding[`${name}2`]?.field])
      for (const row of field ? rows : [])
        if (Number(row[field as string]) <= 0) row[field as string] = floor;
    if (standsOnZero(layer, name)) part.encoding = { ...part.encoding, [`${name}2`]: { datum: floor } };
  }
}

/** A text is shown whole or not at all, as it may stand outside the panel. */
function cutOff({ part, mark, encoding }: Layer, name: AxisName, range: readonly number[]): void {
  const channel = encoding[name];
  if (!isScaled(channel)) return;
  if (mark.type !== "text" || !channel.field) mark.clip = true;
  else part.transform = [...(part.transform ?? []), { filter: { field: channel.field, range } }];
}

function styleAxis(panel: Panel, name: AxisName, asked: AxisOptions, where: string): void {
  const { title, range, scale } = asked;
  if (title === undefined && !range && !scale) return;
  const what = `The ${name} axis${where}`;
  const channels = channelsOf(panel.part, name);
  if (channels.length === 0 || channels.some(({ axis }) => axis === null))
    throw new InputError(`${what} is not drawn in this figure. Leave out the option "${name}".`);
  if (title !== undefined) for (const channel of channels) channel.title = title || null;
  if (!range && !scale) return;

  if (!channels.some(({ type }) => type === "quantitative")) {
    const cure = where ? `, or give "${name}" as a list with an entry for each panel` : "";
    throw new InputError(`${what} lists names, so it has no range or scale. Give it only a title${cure}.`);
  }
  if (isMap(panel)) {
    if (scale === "log") throw new InputError(`${what} of a map cannot be logarithmic. Leave out its scale.`);
    // The map's frame has taken the range.
    return;
  }
  const before = channels.find((channel) => channel.scale?.type)?.scale?.type ?? "linear";
  const type = scale ?? before;
  const isLog = type === "log";
  const bars = panel.layers.filter((layer) => standsOnZero(layer, name));
  const isStacked = bars.some(({ encoding }) => encoding[name]?.stack || encoding.order);
  if (isLog && isStacked)
    throw new InputError(`${what} has stacked bars, which add up only on a linear scale. Keep it linear.`);
  const values = [...valuesOf(panel.layers, name, `${name}2`), ...bars.map(() => 0)];
  const format = channels.find(({ axis }) => axis?.format)?.axis?.format;
  checkScale(what, asked, values, { isLog, format });
  if (isLog && range) liftZeros(panel, name, range[0] / OFF_THE_AXIS);

  const own = channels.find((channel) => channel.scale?.domain)?.scale?.domain as number[] | undefined;
  const domain = range ?? (isLog && own && own[0] <= 0 ? undefined : own);
  const isPercent = String(format).includes("%");
  const ticks = isLog
    ? {
        ...PLAIN_LABELS,
        ...logAxis(domain ?? extentOf(values), (panel.part.width ?? 0) > 400 ? 3 : 1),
        ...(isPercent && { format, ...PLAIN_LABELS }),
      }
    : type !== before && { values: undefined, ...PLAIN_LABELS, format: isPercent ? format : undefined };
  for (const channel of channels) {
    channel.scale = {
      ...channel.scale,
      type,
      domain: domain && [...domain],
      ...(type !== before && { constant: undefined }),
      ...((isLog || range) && { zero: undefined, nice: false, padding: undefined }),
    };
    if (ticks) channel.axis = { ...channel.axis, ...ticks };
    if (isLog) channel.stack = null;
  }
  if (range) for (const layer of panel.layers) cutOff(layer, name, range);
}

/** Gives the panels the titles, ranges and scales that were asked for. */
export function styleAxes(panels: readonly Panel[], options: ChartOptions): void {
  for (const name of ["x", "y"] as const) {
    const given = options[name];
    if (Array.isArray(given) && given.length !== panels.length)
      throw new InputError(
        `The option "${name}" lists ${given.length} axes, but the figure has ${panels.length}. Give one for each panel, with {} for no change.`,
      );
    panels.forEach((panel, i) =>
      styleAxis(panel, name, axisOf(given, i), panels.length > 1 ? ` of panel ${i + 1}` : ""),
    );
  }
}
