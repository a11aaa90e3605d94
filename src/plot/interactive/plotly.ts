import { bundleOf, withDisplay } from "../../core/display.js";
import { PLOTLY_TYPE } from "../../core/media-types.js";
import type { Chart, ChartOptions } from "../chart.js";
import { channelsOf, type Channel, type Part } from "../../core/figure/spec-parts.js";
import { InputError } from "../../core/errors.js";

/** A figure that can be zoomed or turned where Plotly is drawn. Its `spec` and `svg` are the picture shown elsewhere. */
export interface InteractiveChart extends Chart {
  readonly plotly: { readonly data: readonly object[]; readonly layout: object };
}

/** Plotly reads some HTML in every label, and knows only a few entities. */
export function plotlyText(text: string): string {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
}

/** A channel of the static picture, which has taken the axes and colours that were asked for. */
export const drawn = (picture: Chart, channel: string): Channel =>
  channelsOf(picture.spec as Part, channel)[0];

/** One of the picture's axes, for Plotly. */
export function plotlyAxis({ title, scale }: Channel): object {
  const type = scale?.type === "log" ? "log" : "linear";
  const domain = scale?.domain as number[] | undefined;
  return {
    title: { text: plotlyText(String(title ?? "")) },
    type,
    ...(domain && { range: type === "log" ? domain.map(Math.log10) : domain }),
  };
}

/** The colours of one of the picture's scales. Plotly does not know Vega's schemes. */
export function colorsOf(scale: Channel["scale"]): string[] {
  if (scale?.scheme) throw new InputError("An interactive figure takes a list of colours, and not a scheme.");
  return scale?.range as string[];
}

export function colorScale(scale: Channel["scale"]): [number, string][] {
  const colors = colorsOf(scale);
  return (colors.length > 1 ? colors : [...colors, ...colors]).map((color, i, all) => [
    i / (all.length - 1),
    color,
  ]);
}

const HEIGHT = 460;

/** Makes a figure of Plotly's traces, in the project's look. Without a `width` it fills its cell. */
export function interactiveChart(
  picture: Chart,
  { title, width, height = HEIGHT }: ChartOptions & { readonly title: string },
  data: readonly object[],
  layout: object,
): InteractiveChart {
  const plotly = {
    data,
    layout: {
      title: { text: plotlyText(title), x: 0.01, font: { size: 15 } },
      font: { family: "Helvetica, Arial, sans-serif", size: 12, color: "#222222" },
      margin: { l: 70, r: 30, t: 60, b: 50 },
      ...(width && { width }),
      height,
      ...layout,
    },
  };
  return withDisplay({ ...picture, plotly }, async () => ({
    ...(await bundleOf(picture)),
    [PLOTLY_TYPE]: plotly,
  }));
}
