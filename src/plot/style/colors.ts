import { color as parseColor } from "d3-color";
import { InputError, listNames, unknownName } from "../../core/errors.js";
import { COLORS } from "../theme.js";
import { checkScale } from "./axes.js";
import type { ChartOptions, ColorBarOptions } from "./options.js";
import {
  channelsOf,
  extentOf,
  isScaled,
  valuesOf,
  type Channel,
  type Panel,
} from "../../core/figure/spec-parts.js";

const PAINTS = ["color", "fill", "stroke"];
/** Those of Vega's schemes that run from low to high. */
const SCHEMES = [
  ...["viridis", "magma", "inferno", "plasma", "cividis", "turbo", "greys", "blues", "greens", "oranges"],
  ...["reds", "purples", "yelloworangered", "yellowgreenblue", "redblue", "blueorange", "spectral"],
];

const isScheme = (colors: unknown): colors is string => SCHEMES.includes(colors as string);

function checked(color: unknown): string {
  if (typeof color === "string" && parseColor(color)) return color;
  throw new InputError(
    `${JSON.stringify(color)} is not a colour. Write one as "#0072B2" or "navy", or name a scheme: ${listNames(SCHEMES)}.`,
  );
}

function listOf(colors: unknown): string[] {
  const list = [colors].flat().map(checked);
  if (list.length === 0) throw new InputError('The list of colours is empty. Give some, such as ["navy"].');
  return list;
}

const isByName = (colors: unknown): colors is Record<string, string> =>
  typeof colors === "object" && colors !== null && !Array.isArray(colors);

/** Returns a note if some values lie beyond the bar's ends. */
function styleBar(panels: readonly Panel[], asked: ColorBarOptions): string | undefined {
  const { title, range, scale, colors } = asked;
  const bars = panels.flatMap(({ part }) => channelsOf(part, ...PAINTS)).filter(isBar);
  if (bars.length === 0)
    throw new InputError('This figure has no colour bar. Leave out "colorBar"; "colors" sets its colours.');
  const layers = panels.flatMap(({ layers }) => layers);
  const values = PAINTS.flatMap((paint) =>
    valuesOf(
      layers.filter(({ encoding }) => isBar(encoding[paint])),
      paint,
    ),
  );
  const isLog = (scale ?? bars[0].scale?.type) === "log";
  checkScale("The colour bar", asked, values, { isLog, format: bars[0].legend?.format });
  const ramp = colors === undefined || isScheme(colors) ? undefined : listOf(colors);
  if (ramp?.length === 1) ramp.unshift("white");
  for (const bar of bars) {
    if (title !== undefined) bar.title = title || null;
    // A grid that prints its numbers has no bar until it is given a title.
    if (title && bar.legend === null) bar.legend = {};
    bar.scale = {
      ...bar.scale,
      ...(scale && { type: scale }),
      ...(isLog && { zero: undefined, ...(scale && { domain: undefined }) }),
      ...(range && { domain: [...range], zero: undefined, nice: false, clamp: true }),
      ...(colors !== undefined && { scheme: ramp ? undefined : colors, range: ramp, reverse: undefined }),
    };
  }
  const [least, most] = extentOf(values);
  return range && (least < range[0] || most > range[1])
    ? "Values beyond the colour bar take the colour of its end."
    : undefined;
}

const isBar = (channel?: Channel): boolean => channel?.type === "quantitative";

/** The channels that colour by name, each with its names in the order of its legend. */
function legendsOf(panels: readonly Panel[]): { channel: Channel; names: unknown[] }[] {
  return panels.flatMap(({ part, layers }) =>
    PAINTS.flatMap((paint) => {
      // A text that takes a colour only to show on its ground keeps it.
      const ofText = layers.flatMap((layer) =>
        layer.mark.type === "text" ? channelsOf(layer.part, paint) : [],
      );
      return channelsOf(part, paint)
        .filter((channel) => !isBar(channel) && !(ofText.includes(channel) && channel.legend === null))
        .map((channel) => {
          const found = [...new Set(valuesOf(layers, paint))];
          return { channel, names: channel.scale?.domain ?? (channel.sort === null ? found : found.sort()) };
        });
    }),
  );
}

function styleLegends(
  legends: ReturnType<typeof legendsOf>,
  colors: NonNullable<ChartOptions["colors"]>,
): void {
  const all = [...new Set(legends.flatMap(({ names }) => names.map(String)))];
  const chosen = new Map<string, string>();
  if (isByName(colors))
    for (const [name, color] of Object.entries(colors)) {
      if (!all.includes(name)) throw unknownName("entry of the legend", name, all);
      chosen.set(name, checked(color));
    }
  else if (!isScheme(colors)) listOf(colors).forEach((color, i) => chosen.set(all[i], color));
  for (const { channel, names } of legends) {
    const { range = Object.values(COLORS), scheme, reverse, ...rest } = channel.scale ?? {};
    const own = names.map((name) => chosen.get(String(name)));
    if (isScheme(colors)) channel.scale = { ...rest, domain: names, scheme: colors, reverse };
    else if (own.every((color) => color === undefined)) continue;
    // Names that come in order, such as classes of epsilon, take shades between the colours.
    else if (scheme && own.includes(undefined) && Array.isArray(colors) && colors.length > 1)
      channel.scale = { ...rest, domain: names, scheme: colors };
    else if (scheme && own.includes(undefined))
      throw new InputError(`Give a colour for each of ${listNames(names.map(String))}, or name a scheme.`);
    else
      channel.scale = {
        ...rest,
        domain: names,
        range: own.map((color, i) => color ?? range[i % range.length]),
      };
  }
}

function isGrey(color: unknown): boolean {
  const { r, g, b } = parseColor(String(color))?.rgb() ?? {};
  return r === g && g === b;
}

/** In a figure with no legend, the colours take the places of its own, in the order drawn. */
function styleMarks(panels: readonly Panel[], colors: NonNullable<ChartOptions["colors"]>): void {
  if (isByName(colors) || isScheme(colors))
    throw new InputError('This figure has no legend. Give its colours as a list, such as ["navy"].');
  const list = listOf(colors);
  const own: unknown[] = [];
  for (const { mark, encoding } of panels.flatMap(({ layers }) => layers)) {
    if (mark.style === "basemap" || PAINTS.some((paint) => isScaled(encoding[paint]))) continue;
    if (PAINTS.every((paint) => !mark[paint])) mark.color = COLORS.blue;
    for (const paint of PAINTS.filter((paint) => mark[paint] && !isGrey(mark[paint]))) {
      if (!own.includes(mark[paint])) own.push(mark[paint]);
      mark[paint] = list[own.indexOf(mark[paint])] ?? mark[paint];
    }
  }
  if (own.length === 0) throw new InputError('This figure is drawn in greys. Leave out "colors".');
}

/** Gives the panels the colours that were asked for. Returns a note for the reader, if one is needed. */
export function styleColors(
  panels: readonly Panel[],
  { colors, colorBar }: ChartOptions,
): string | undefined {
  if (colors !== undefined) {
    const legends = legendsOf(panels);
    if (legends.length > 0) styleLegends(legends, colors);
    else if (!panels.some(({ part }) => channelsOf(part, ...PAINTS).some(isBar))) styleMarks(panels, colors);
    else if (colorBar?.colors === undefined && !isByName(colors))
      return styleBar(panels, { ...colorBar, colors });
    else
      throw new InputError(
        "This figure has only a colour bar. Give its colours once, as a list or a scheme.",
      );
  }
  return colorBar && styleBar(panels, colorBar);
}
