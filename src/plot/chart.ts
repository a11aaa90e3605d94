import type { TopLevelSpec } from "vega-lite";
import { withDisplay } from "../core/display.js";
import { renderSvg } from "../core/figure/render-svg.js";
import { styleAxes } from "./style/axes.js";
import { styleColors } from "./style/colors.js";
import type { ChartOptions } from "./style/options.js";
import { panelsOf, unshared, type Part } from "../core/figure/spec-parts.js";
import { THEME } from "./theme.js";
import { fitPanelText } from "../core/figure/fit-layout.js";
import { fitRowNames, fitTitle } from "../core/figure/fit-text.js";
import { textWidth, widest } from "../core/figure/text-width.js";

/** A figure. As a cell's last value it is drawn inline. */
export interface Chart {
  /** The Vega-Lite specification, with its data. */
  readonly spec: TopLevelSpec;
  svg(): Promise<string>;
}

export { checkFigureOptions, type ChartOptions } from "./style/options.js";

/** Front ends draw version 5 and not 6, so our specifications keep to what both versions share. */
const SCHEMA = "https://vega.github.io/schema/vega-lite/v5.json";

type Title = string | { text: string; subtitle: string | string[] };

/** Pixels. A longer name of a row is wrapped, and a longer title too, so that they do not set the figure's width. */
const [LONGEST_NAME, LONGEST_TITLE] = [240, 780];

/** A specification with the axes and colours that were asked for, and its text fitted. */
function styled(title: Title, body: TopLevelSpec, options: ChartOptions): TopLevelSpec {
  const copy = unshared(body);
  const panels = panelsOf(copy as Part);
  styleAxes(panels, options);
  const note = styleColors(panels, options);
  for (const panel of panels) {
    fitRowNames(panel, LONGEST_NAME);
    fitPanelText(panel);
  }
  const { text, subtitle } = typeof title === "string" ? { text: title, subtitle: [] } : title;
  const heading = { title: note ? titled(text, ...[subtitle].flat(), note) : title };
  if (
    textWidth(text, { size: 14, isBold: true }) > LONGEST_TITLE ||
    widest([subtitle].flat()) > LONGEST_TITLE
  )
    fitTitle(heading, LONGEST_TITLE);
  return { ...(text || subtitle.length > 0 || note ? heading : {}), ...copy };
}

/**
 * Makes a figure of a specification, in the project's look, and with the axes and colours of `options`. A public figure
 * first calls `checkFigureOptions`, and then hands all its options on to here.
 */
export function chart(title: Title, body: TopLevelSpec, options: ChartOptions = {}): Chart {
  const spec: TopLevelSpec = {
    $schema: SCHEMA,
    ...styled(title, body, options),
    config: { ...THEME, ...body.config },
  };
  const svg = (): Promise<string> => renderSvg(spec);
  return withDisplay({ spec, svg }, async () => ({
    "application/vnd.vegalite.v5+json": spec,
    "image/svg+xml": await svg(),
    "text/plain": `Figure: ${typeof title === "string" ? title : title.text}`,
  }));
}

/** A value as a figure stores it: more digits than the eye can see only make a notebook larger. */
export function rounded(value: number, digits: number = 4): number {
  return Number(value.toPrecision(digits));
}

/** "Loss (USD)", or the label alone when there is no unit. */
export function axisTitle(label: string, unit?: string): string {
  return unit ? `${label} (${unit})` : label;
}

/** A longer line would set the figure's width. */
const LONGEST_NOTE = 84;

/** A note in lines that end where its sentences do. */
function noteLines(note: string): string[] {
  const lines: string[] = [];
  for (const sentence of note.split(/(?<=\.) (?=[A-Z])/)) {
    const last = lines.length - 1;
    if (lines[last]?.length + sentence.length < LONGEST_NOTE) lines[last] += ` ${sentence}`;
    else lines.push(sentence);
  }
  return lines;
}

/** A title with those of `notes` that apply under it. */
export function titled(
  text: string,
  ...notes: readonly (string | false | undefined)[]
): string | { text: string; subtitle: string[] } {
  const subtitle = notes.flatMap((note) => (note ? noteLines(note) : []));
  return subtitle.length > 0 ? { text, subtitle } : text;
}
