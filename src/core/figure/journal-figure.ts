// A figure at the width of a journal's columns, for `saveFigure` and for the buttons of the HTML page.
import type { TopLevelSpec } from "vega-lite";
import { fitLayout } from "./fit-layout.js";
import { unshared, type Part } from "./spec-parts.js";

/** Millimetres: one column, one and a half, and two, as Elsevier's journals have them. */
export const JOURNAL_WIDTHS = { single: 90, medium: 140, double: 190 } as const;
export const MM_PER_INCH = 25.4;
export const PRINT_DPI = 600;

/** Our labels are 11 pixels high, and should print at 7 points. */
const LABEL = { pixels: 11, points: 7 };
const PIXELS_PER_MM = (LABEL.pixels / LABEL.points) * (72 / MM_PER_INCH);
/** Pixels around a figure on paper, and by which its width may fall short. */
const [PADDING, NEAR_ENOUGH] = [4, 6];

export interface JournalFigure {
  /** With its size in millimetres. */
  readonly svg: string;
  /** Millimetres. */
  readonly height: number;
  /** The size at which axis labels print. */
  readonly points: number;
}

function sizeOf(svg: string): { width: number; height: number } {
  const [, width, height] = /<svg[^>]* width="([\d.]+)" height="([\d.]+)"/.exec(svg) ?? [];
  return { width: Number(width), height: Number(height) };
}

type Render = (spec: TopLevelSpec) => Promise<string>;

/** A chart laid out for `pixels`, and drawn. It is wider only where its panels cannot shrink so far. */
export async function fittedChart(
  chart: TopLevelSpec,
  pixels: number,
  render: Render,
): Promise<{ spec: TopLevelSpec; svg: string; width: number }> {
  const draw = async (slack: number, margin: number = 0): ReturnType<typeof fittedChart> => {
    const spec = unshared(chart);
    fitLayout(spec as Part, pixels - 2 * PADDING - 2, { slack });
    spec.padding = { left: PADDING + margin, right: PADDING + margin, top: PADDING, bottom: PADDING };
    const legend = { layout: { bottom: { direction: "vertical", margin: 8 } }, ...spec.config?.legend };
    spec.config = { ...spec.config, legend: legend as object };
    const svg = await render(spec);
    return { spec, svg, width: sizeOf(svg).width };
  };
  let [slack, best] = [0, await draw(0)];
  const miss = ({ width }: { width: number }): number =>
    width > pixels ? 20 * (width - pixels) : pixels - width;
  for (let pass = 0; pass < 3 && miss(best) > NEAR_ENOUGH; pass++) {
    const tried = slack + pixels - best.width - 1;
    const next = await draw(tried);
    if (miss(next) >= miss(best)) break;
    [slack, best] = [tried, next];
  }
  // A tall map may not fill the width, and then stands in the middle.
  return pixels - best.width > 2 * NEAR_ENOUGH ? draw(slack, Math.floor((pixels - best.width) / 2)) : best;
}

/**
 * Lays a chart out again for a width in millimetres, so that its text stays readable: shrinking the whole
 * picture to one column would leave labels of 3 or 4 points.
 */
export async function journalFigure(
  chart: TopLevelSpec,
  { width, title = true }: { readonly width: number; readonly title?: boolean },
  render: Render,
): Promise<JournalFigure> {
  const target = width * PIXELS_PER_MM;
  const { svg } = await fittedChart(title ? chart : { ...chart, title: undefined }, target, render);
  const size = sizeOf(svg);
  const height = Number(((width * size.height) / size.width).toFixed(2));
  return {
    svg: svg.replace(/ width="[\d.]+" height="[\d.]+"/, ` width="${width}mm" height="${height}mm"`),
    height,
    points: (LABEL.points * target) / size.width,
  };
}
