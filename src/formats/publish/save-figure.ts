import type { TopLevelSpec } from "vega-lite";
import { checkNumber } from "../../core/checks.js";
import { InputError, unknownName } from "../../core/errors.js";
import { JOURNAL_WIDTHS, journalFigure, MM_PER_INCH, PRINT_DPI } from "../../core/figure/journal-figure.js";
import { withResolution } from "../../core/figure/png-resolution.js";
import { renderSvg } from "../../core/figure/render-svg.js";
import { loadRasterizer } from "../../platform/node/libraries.js";
import { extname } from "../../platform/node/paths.js";
import { writeAtomically } from "../../platform/write-atomically.js";
import type { Chart } from "../../plot/chart.js";
import { unknownEnding } from "../table/write-table.js";

export interface SaveFigureOptions {
  /** "single" (90 mm), "medium" (140 mm), "double" (190 mm, the default), or millimetres. */
  readonly width?: keyof typeof JOURNAL_WIDTHS | number;
  /** Of a PNG; the default is 600. */
  readonly dpi?: number;
  /** `false` leaves out the title and subtitle, for a journal that sets the caption itself. */
  readonly title?: boolean;
}

const SIGNS_OF_A_FIGURE = ["spec", "mark", "layer", "concat", "hconcat", "vconcat"];
/** Points. Journals ask for no less. */
const SMALLEST_TEXT = 5;
/** Fonts with the widths of Helvetica come first. */
const FONTS = "Helvetica, Arial, Liberation Sans, Nimbus Sans, DejaVu Sans, Noto Sans, sans-serif";

function millimetres(width: keyof typeof JOURNAL_WIDTHS | number): number {
  if (typeof width !== "string") return checkNumber("width, in mm,", width, { atLeast: 30, atMost: 500 });
  if (!Object.hasOwn(JOURNAL_WIDTHS, width)) throw unknownName("width", width, Object.keys(JOURNAL_WIDTHS));
  return JOURNAL_WIDTHS[width];
}

async function png(svg: string, width: number, dpi: number): Promise<Uint8Array> {
  const { Resvg } = await loadRasterizer();
  const fitTo = { mode: "width", value: Math.round((width / MM_PER_INCH) * dpi) } as const;
  const withFonts = svg.replace(/ font-family="(Helvetica, Arial, )?sans-serif"/g, ` font-family="${FONTS}"`);
  return withResolution(new Resvg(withFonts, { fitTo, dpi: 96, background: "white" }).render().asPng(), dpi);
}

/**
 * Saves one of our figures, or a Vega-Lite specification, as .svg or .png at the width of a journal's columns.
 * The figure is laid out again for that width, so that its labels print at about 7 points.
 */
export async function saveFigure(
  figure: Chart | TopLevelSpec,
  path: string,
  { width: wanted = "double", dpi = PRINT_DPI, title }: SaveFigureOptions = {},
): Promise<void> {
  if (!SIGNS_OF_A_FIGURE.some((key) => key in Object(figure)) || typeof path !== "string") {
    throw new InputError('Give a figure and then a path, as in saveFigure(plot.tree(tree), "tree.svg").');
  }
  const ending = extname(path).toLowerCase();
  if (ending !== ".svg" && ending !== ".png") throw unknownEnding(path, ["svg", "png"]);
  const width = millimetres(wanted);
  checkNumber("dpi", dpi, { atLeast: 50, atMost: 1200 });
  const spec = "svg" in figure ? figure.spec : figure;
  const { svg, points } = await journalFigure(spec, { width, title }, renderSvg);
  await writeAtomically(path, ending === ".svg" ? svg : await png(svg, width, dpi));
  if (points < SMALLEST_TEXT) {
    console.warn(
      `The labels of ${path} print at ${points.toFixed(1)} points. Save it wider, or with fewer panels.`,
    );
  }
}
