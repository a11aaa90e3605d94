import type * as Vega from "vega";
import type * as VegaLite from "vega-lite";
import { fittedChart } from "../../src/core/figure/journal-figure.js";
import { html } from "../shared/element.js";

// The page carries these before our script.
declare const vega: typeof Vega;
declare const vegaLite: typeof VegaLite;
declare function vegaEmbed(place: HTMLElement, spec: object, options: object): Promise<{ finalize(): void }>;

/** A chart may shrink to this share of its size before it is laid out again. */
const LEAST_SHRINK = 0.92;

export async function render(spec: VegaLite.TopLevelSpec): Promise<string> {
  const view = new vega.View(vega.parse(vegaLite.compile(structuredClone(spec)).spec), { renderer: "none" });
  return view.toSVG().finally(() => view.finalize());
}

/**
 * Puts a live chart, with tooltips, in the place of a stored picture, which stays if the chart cannot be drawn. On a
 * narrow screen the chart is laid out again, so that its text keeps its size.
 */
export function startChart(figure: Element, given: VegaLite.TopLevelSpec): void {
  const spec = { ...given, $schema: undefined };
  const live = figure.appendChild(html("div", {}));
  const embed = (spec: object): ReturnType<typeof vegaEmbed> =>
    vegaEmbed(live, spec, { mode: "vega-lite", renderer: "svg", actions: false });
  const draw = async (): Promise<void> => {
    const whole = await embed(spec);
    const room = figure.clientWidth;
    if (room === 0 || room >= LEAST_SHRINK * Number(live.querySelector("svg")?.getAttribute("width"))) return;
    const fitted = await fittedChart(spec, room, render);
    whole.finalize();
    await embed(fitted.spec);
  };
  draw().then(
    () => figure.querySelector(":scope > img")?.remove(),
    () => live.remove(),
  );
}
