// A figure at the width of a journal's columns, for `saveFigure` and for the buttons of the HTML page.
import type { TopLevelSpec } from "vega-lite";

/** Millimetres: one column, one and a half, and two, as Elsevier's journals have them. */
export const JOURNAL_WIDTHS = { single: 90, medium: 140, double: 190 } as const;
export const MM_PER_INCH = 25.4;
export const PRINT_DPI = 600;

/** Our labels are 11 pixels high, and should print at 7 points. */
const LABEL = { pixels: 11, points: 7 };
const PIXELS_PER_MM = (LABEL.pixels / LABEL.points) * (72 / MM_PER_INCH);
/** Panels squeezed further than this cannot hold their own labels. */
const STRETCH = { least: 0.4, most: 1.6 };
const PARTS = ["layer", "concat", "hconcat", "vconcat", "spec"];

type Spec = Record<string, unknown>;

export interface JournalFigure {
  /** With its size in millimetres. */
  readonly svg: string;
  /** The size at which axis labels print. */
  readonly points: number;
}

const partsOf = (spec: Spec): Spec[] => PARTS.flatMap((key) => (spec[key] ?? []) as Spec[]);

/** Maps and square panels keep their shape. */
function stretch(spec: Spec, factor: number, keepsShape: boolean): void {
  const { width, height } = spec;
  if (typeof width === "number") spec.width = Math.round(width * factor);
  const heightFactor = keepsShape || width === height ? factor : Math.min(1, Math.max(0.8, factor));
  if (typeof height === "number") spec.height = Math.round(height * heightFactor);
  for (const part of partsOf(spec)) stretch(part, factor, keepsShape);
}

/** In one column, a legend has no room to lie beside a panel or in a row. */
function stackLegends(spec: Spec): void {
  for (const channel of Object.values(spec.encoding ?? {}) as Spec[]) {
    if (channel?.legend) channel.legend = { ...channel.legend, columns: undefined, direction: undefined };
  }
  partsOf(spec).forEach(stackLegends);
}

function wrapped(text: unknown, characters: number): string[] {
  const line = new RegExp(`\\S(?:.{0,${characters - 1}}|\\S*)(?=\\s|$)`, "g");
  return [text].flat().flatMap((each) => String(each).match(line) ?? []);
}

/** A title is wrapped, so that it never sets the width. */
function fittedTitle(title: unknown, pixels: number): object {
  const { text, subtitle, ...rest } = (
    typeof title === "object" && !Array.isArray(title) ? title : { text: title }
  ) as Spec;
  return {
    ...rest,
    text: wrapped(text, Math.max(10, Math.floor(pixels / 10))),
    ...(subtitle !== undefined && { subtitle: wrapped(subtitle, Math.max(10, Math.floor(pixels / 7.5))) }),
  };
}

function sizeOf(svg: string): { width: number; height: number } {
  const [, width, height] = /<svg[^>]* width="([\d.]+)" height="([\d.]+)"/.exec(svg) ?? [];
  return { width: Number(width), height: Number(height) };
}

/**
 * Lays a chart out again for a width in millimetres, so that its text stays readable: shrinking the whole
 * picture to one column would leave labels of 3 or 4 points.
 */
export async function journalFigure(
  chart: TopLevelSpec,
  { width, title = true }: { readonly width: number; readonly title?: boolean },
  render: (spec: TopLevelSpec) => Promise<string>,
): Promise<JournalFigure> {
  const target = width * PIXELS_PER_MM;
  const draw = (factor: number): Promise<string> => {
    const spec = structuredClone(chart) as unknown as Spec;
    stretch(spec, factor, /"(longitude|projection|Longitude[^"]*)"/.test(JSON.stringify(chart)));
    if (title && spec.title) spec.title = fittedTitle(spec.title, target);
    else delete spec.title;
    if (width < JOURNAL_WIDTHS.medium) {
      stackLegends(spec);
      const legend = { ...chart.config?.legend, orient: "bottom", direction: "vertical", columns: undefined };
      spec.config = { ...chart.config, legend };
    }
    return render(spec as unknown as TopLevelSpec);
  };
  // The picture's width is close to linear in the factor.
  const [narrow, wide] = [sizeOf(await draw(1)).width, sizeOf(await draw(STRETCH.most)).width];
  const factor = wide > narrow ? 1 + ((STRETCH.most - 1) * (target - narrow)) / (wide - narrow) : 1;
  const svg = await draw(Math.min(STRETCH.most, Math.max(STRETCH.least, factor)));
  const size = sizeOf(svg);
  const height = ((width * size.height) / size.width).toFixed(2);
  return {
    svg: svg.replace(/ width="[\d.]+" height="[\d.]+"/, ` width="${width}mm" height="${height}mm"`),
    points: (LABEL.points * target) / size.width,
  };
}
