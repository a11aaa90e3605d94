import { checkNumber, checkOptions } from "../../core/checks.js";
import { InputError, unknownName } from "../../core/errors.js";

/** Changes to one axis of a figure. */
export interface AxisOptions {
  /** An empty text leaves the title out. */
  readonly title?: string;
  /** The lower and the upper end, in the unit that the axis shows. Percentages are given as fractions. */
  readonly range?: readonly [number, number];
  readonly scale?: "linear" | "log";
}

/** Changes to the colour bar of a map or a grid. */
export interface ColorBarOptions extends AxisOptions {
  /** Two colours or more, from low to high, or a scheme such as "viridis". */
  readonly colors?: string | readonly string[];
}

/** Options that every figure takes. */
export interface ChartOptions {
  readonly title?: string;
  /** Of one panel, in pixels. */
  readonly width?: number;
  readonly height?: number;
  /** The horizontal axis of every panel, or a list with an entry for each panel. On a map it is the longitude. */
  readonly x?: AxisOptions | readonly AxisOptions[];
  /** The vertical axis, in the same way. */
  readonly y?: AxisOptions | readonly AxisOptions[];
  /** Colours in the order of the legend, or by its names, or a scheme such as "viridis". */
  readonly colors?: string | readonly string[] | Readonly<Record<string, string>>;
  readonly colorBar?: ColorBarOptions;
}

const SHARED = ["title", "width", "height", "x", "y", "colors", "colorBar"];
const AXIS = ["title", "range", "scale"];

function checkText(what: string, text: unknown): void {
  if (text !== undefined && typeof text !== "string")
    throw new InputError(`${what} must be text, but is ${JSON.stringify(text)}.`);
}

function checkAxis(what: string, axis: AxisOptions, known: readonly string[]): void {
  checkOptions(what, axis, known);
  const { title, range, scale } = axis;
  checkText(`${what}.title`, title);
  if (scale !== undefined && scale !== "linear" && scale !== "log")
    throw unknownName("scale", scale, ["linear", "log"]);
  if (range === undefined) return;
  if (!(Array.isArray(range) && range.length === 2 && range.every(Number.isFinite) && range[0] < range[1]))
    throw new InputError(`${what}.range must be two numbers, the lower first, such as [0.01, 2].`);
}

/** Refuses an option that is neither among `own` nor one that every figure takes, and a bad value of the latter. */
export function checkFigureOptions(figure: string, options: ChartOptions, own: readonly string[] = []): void {
  const what = `plot.${figure}`;
  checkOptions(what, options, [...own, ...SHARED]);
  checkText(`${what}: title`, options.title);
  for (const side of ["width", "height"] as const)
    if (options[side] !== undefined) checkNumber(`${what}: ${side}, in pixels,`, options[side], { above: 0 });
  for (const name of ["x", "y"] as const)
    for (const axis of options[name] === undefined ? [] : [options[name]].flat())
      checkAxis(`${what}: ${name}`, axis, AXIS);
  if (options.colorBar !== undefined) checkAxis(`${what}: colorBar`, options.colorBar, [...AXIS, "colors"]);
}

/** What was asked of one panel's axis. */
export const axisOf = (given: ChartOptions["x"], panel: number = 0): AxisOptions =>
  (Array.isArray(given) ? given[panel] : given) ?? {};

/** The ranges that were asked of any panel's axis, for a figure that would otherwise leave out what lies beyond its own. */
export const rangesOf = (given: ChartOptions["x"]): number[] =>
  [given ?? []].flat().flatMap(({ range }) => range ?? []);
