import { checkNumber } from "../core/checks.js";
import { InputError } from "../core/errors.js";
import { fitLayout, fitPanelText } from "../core/figure/fit-layout.js";
import { chart, checkFigureOptions, type Chart, type ChartOptions } from "./chart.js";
import { shareScales } from "./map/same-scales.js";
import {
  channelsOf,
  isMap,
  panelsOf,
  unshared,
  type Panel,
  type Part,
  type Row,
} from "../core/figure/spec-parts.js";

export interface PanelOptions extends ChartOptions {
  /** Panels in a row. The default is 2. */
  readonly columns?: number;
  /** `false` keeps each panel's letter and leaves out its title, for a caption to give. */
  readonly titles?: boolean;
  /** Maps get one extent, and one scale for each quantity that they have in common, unless this is `false`. */
  readonly share?: boolean;
}

const LETTERS = "abcdefghijklmnopqrstuvwxyz";
/** Pixels: about two columns of a journal, and the least for each panel of a row. */
const [ROW_WIDTH, LEAST_COLUMN] = [820, 260];
const SCALES = ["color", "fill", "stroke", "size", "shape", "strokeDash", "opacity"];

function lettered(title: unknown, letter: string, isShown: boolean): object {
  const { text = "", subtitle } = (typeof title === "object" ? title : { text: title }) as Record<
    string,
    unknown
  >;
  return {
    text: `(${letter}) ${isShown ? [text].flat().join(" ") : ""}`.trim(),
    ...(isShown && Boolean(subtitle) && { subtitle }),
    ...{ fontSize: 12, anchor: "start" },
  };
}

/** Gives the named data of one figure names that no other has. */
function ownDatasets(figure: Part, letter: string): [string, Row[]][] {
  const rename = (part: Part): void => {
    if (part.data?.name) part.data.name += ` ${letter}`;
    [part.layer, part.concat, part.hconcat, part.vconcat, part.spec]
      .flat()
      .forEach((each) => each && rename(each));
  };
  rename(figure);
  return Object.entries(figure.datasets ?? {}).map(([name, rows]) => [`${name} ${letter}`, rows]);
}

/** A map keeps its shape, within the size. */
function setSize(panel: Panel, { width, height }: ChartOptions): void {
  const { part } = panel;
  if (isMap(panel)) {
    const factor = Math.min(
      (width ?? Infinity) / Number(part.width),
      (height ?? Infinity) / Number(part.height),
    );
    [width, height] = [part.width, part.height].map((side) => Math.round(factor * Number(side)));
  }
  Object.assign(part, width && { width }, height && { height });
  fitPanelText(panel);
}

/**
 * Joins figures into one, with panels lettered (a), (b) and so on. Maps share their extent and their colour scale.
 * The axes and colours of `options` go to every panel.
 *
 * @example
 * plot.panels([plot.hazardMap(leaves, "PGA:rp=475"), plot.hazardMap(leaves, "PGA:rp=2475")]);
 */
export function panels(figures: readonly Chart[], options: PanelOptions = {}): Chart {
  checkFigureOptions("panels", options, ["columns", "titles", "share"]);
  if (!Array.isArray(figures) || figures.length === 0 || figures.some((figure) => !figure?.spec))
    throw new InputError("Give a list of figures, as in plot.panels([plot.fan(leaves), plot.tree(tree)]).");
  if (figures.length > LETTERS.length) throw new InputError("There are letters for 26 panels at most.");
  const { columns = Math.min(2, figures.length), titles = true, share = true, width, height } = options;
  checkNumber("columns", columns, { whole: true, atLeast: 1 });
  for (const [name, value] of Object.entries({ titles, share }))
    if (typeof value !== "boolean") throw new InputError(`plot.panels: ${name} must be true or false.`);

  const parts = figures.map(({ spec }) => unshared(spec) as Part & Record<string, unknown>);
  const maps = parts
    .flatMap(panelsOf)
    .filter(isMap)
    .map(({ part }) => part);
  if (share && maps.length > 1) shareScales(maps);
  else if (options.share)
    throw new InputError('"share" is for two maps or more. Give other figures the same range.');
  if ([options.x, options.y].flat().some((axis) => axis?.range) && maps.length > 0)
    throw new InputError("Give the ranges of a map to the map itself, and not to plot.panels.");

  // Legends above some panels would lift their letters out of line.
  for (const { part } of parts.flatMap(panelsOf))
    for (const { legend } of channelsOf(part, ...SCALES))
      if (legend?.orient === "top") legend.orient = "bottom";

  const datasets = Object.fromEntries(parts.flatMap((part, i) => ownDatasets(part, LETTERS[i])));
  const concat = parts.map((part, i) => {
    const dropped = { $schema: undefined, config: undefined, datasets: undefined };
    return { ...part, ...dropped, title: lettered(part.title, LETTERS[i], titles) };
  });
  const resolve = { scale: Object.fromEntries(SCALES.map((name) => [name, "independent"])) };
  const joined = chart(options.title ?? "", { datasets, columns, concat, resolve } as never, options);
  fitLayout(joined.spec as Part, Math.max(ROW_WIDTH, LEAST_COLUMN * columns), { keepsColumns: true });
  if (width ?? height) for (const panel of panelsOf(joined.spec as Part)) setSize(panel, options);
  return joined;
}
