import type { TopLevelSpec } from "vega-lite";
import { checkNumber, checkOptions } from "../../core/checks.js";
import { InputError, listNames, unknownName } from "../../core/errors.js";
import { JOURNAL_WIDTHS, journalFigure, MM_PER_INCH, PRINT_DPI } from "../../core/figure/journal-figure.js";
import { withResolution } from "../../core/figure/png-resolution.js";
import { renderSvg } from "../../core/figure/render-svg.js";
import { loadRasterizer } from "../../platform/node/libraries.js";
import { extname } from "../../platform/node/paths.js";
import { writeAtomically } from "../../platform/write-atomically.js";
import type { Chart } from "../../plot/chart.js";
import { unknownEnding } from "../table/write-table.js";
import { FONT_STYLES, fontPath, missingSigns } from "./fonts.js";
import { pdfOf } from "./pdf.js";

export interface SaveFigureOptions {
  /** "single" (90 mm), "medium" (140 mm), "double" (190 mm, the default), or millimetres. */
  readonly width?: keyof typeof JOURNAL_WIDTHS | number;
  /** Of a PNG; the default is 600. */
  readonly dpi?: number;
  /** `false` leaves out the title and subtitle, for a journal that sets the caption itself. */
  readonly title?: boolean;
}

const SIGNS_OF_A_FIGURE = ["spec", "mark", "layer", "concat", "hconcat", "vconcat"];
/** Points. Few journals take less. */
const SMALLEST_TEXT = 6;
/** Millimetres, of a page with its margins taken off. */
const TALLEST = 250;
const ENDINGS = ["pdf", "svg", "png"];

function millimetres(width: keyof typeof JOURNAL_WIDTHS | number): number {
  if (typeof width !== "string") return checkNumber("width, in mm,", width, { atLeast: 30, atMost: 500 });
  if (!Object.hasOwn(JOURNAL_WIDTHS, width)) throw unknownName("width", width, Object.keys(JOURNAL_WIDTHS));
  return JOURNAL_WIDTHS[width];
}

async function png(svg: string, width: number, dpi: number, path: string): Promise<Uint8Array> {
  const { Resvg } = await loadRasterizer();
  const fitTo = { mode: "width", value: Math.round((width / MM_PER_INCH) * dpi) } as const;
  const missing = await missingSigns(svg);
  if (missing.length > 0)
    console.warn(
      `Our font has no ${listNames(missing)}, so ${path} takes them from this computer's fonts. Check that they show.`,
    );
  const hasOtherFonts = / font-family="(?!Helvetica, Arial|sans-serif")/.test(svg);
  const font = {
    fontFiles: FONT_STYLES.map(fontPath),
    defaultFontFamily: "Arimo",
    loadSystemFonts: hasOtherFonts || missing.length > 0,
  };
  const withFont = svg.replace(/ font-family="(Helvetica, Arial, )?sans-serif"/g, ' font-family="Arimo"');
  return withResolution(
    await new Resvg(withFont, { fitTo, font, dpi: 96, background: "white" }).render().asPng(),
    dpi,
  );
}

/**
 * Saves one of our figures, or a Vega-Lite specification, as .pdf, .svg or .png at the width of a journal's columns.
 * The figure is laid out again for that width, so that its labels print at about 7 points. A PDF is made of
 * vectors, and has its fonts embedded.
 */
export async function saveFigure(
  figure: Chart | TopLevelSpec,
  path: string,
  options: SaveFigureOptions = {},
): Promise<void> {
  if (!SIGNS_OF_A_FIGURE.some((key) => key in Object(figure)) || typeof path !== "string") {
    throw new InputError('Give a figure and then a path, as in saveFigure(plot.tree(tree), "tree.pdf").');
  }
  checkOptions("saveFigure", options, ["width", "dpi", "title"]);
  const { width: wanted = "double", dpi = PRINT_DPI, title = true } = options;
  if (typeof title !== "boolean")
    throw new InputError(
      "saveFigure: title must be true or false. Give a title's text to the figure itself.",
    );
  const ending = extname(path).toLowerCase().slice(1);
  if (!ENDINGS.includes(ending)) throw unknownEnding(path, ENDINGS);
  const width = millimetres(wanted);
  checkNumber("dpi", dpi, { atLeast: 50, atMost: 1200 });
  const spec = "svg" in figure ? figure.spec : figure;
  const { svg, height, points } = await journalFigure(spec, { width, title }, renderSvg);
  await writeAtomically(
    path,
    ending === "svg"
      ? svg
      : await (ending === "pdf" ? pdfOf(svg, [width, height], path) : png(svg, width, dpi, path)),
  );
  if (height > TALLEST)
    console.warn(
      `${path} is ${Math.round(height)} mm tall, which is more than a page. Save it wider, or with fewer rows.`,
    );
  if (points < SMALLEST_TEXT) {
    console.warn(
      `The labels of ${path} print at ${points.toFixed(1)} points. Save it wider, or with fewer panels.`,
    );
  }
}
