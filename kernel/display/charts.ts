import type { TopLevelSpec } from "vega-lite";
import type { MimeBundle } from "../../src/core/display.js";
import { PLOTLY_TYPE } from "../../src/core/media-types.js";
import { renderSvg } from "../../src/core/figure/render-svg.js";

/** Front ends draw version 5 and not 6. */
export const VEGA_LITE_TYPE = "application/vnd.vegalite.v5+json";

type Plain = Record<string, unknown>;

const isPlain = (value: unknown): value is Plain =>
  typeof value === "object" && value !== null && Object.getPrototypeOf(value) === Object.prototype;

function isVegaLite(value: unknown, hasData: boolean = false): boolean {
  if (!isPlain(value)) return false;
  if (typeof value.$schema === "string") return value.$schema.includes("/vega-lite/");
  const isFed = hasData || isPlain(value.data);
  if (value.mark) return isFed;
  const parts = [value.layer, value.concat, value.hconcat, value.vconcat, value.spec].flat();
  return parts.some((part) => isVegaLite(part, isFed));
}

const isSeries = (value: unknown): boolean => Array.isArray(value) || ArrayBuffer.isView(value);

function isPlotly(value: Plain): boolean {
  const { data, layout } = value;
  if (!Array.isArray(data) || data.length === 0) return false;
  const isTrace = (trace: unknown): boolean =>
    isPlain(trace) &&
    (isPlain(layout) || ["x", "y", "z", "r", "lat", "values"].some((key) => isSeries(trace[key])));
  return (
    Object.keys(value).every((key) => ["data", "layout", "config", "frames"].includes(key)) &&
    data.every(isTrace)
  );
}

function caption(title: unknown): string {
  const text = isPlain(title) ? title.text : title;
  return typeof text === "string" ? `Figure: ${text}` : "Figure";
}

/** The display of a Vega-Lite or Plotly specification. */
export function chartBundle(value: object): MimeBundle | Promise<MimeBundle> | undefined {
  if (!isPlain(value)) return undefined;
  if (isVegaLite(value)) {
    const spec = structuredClone(value);
    return renderSvg(spec as unknown as TopLevelSpec).then((svg) => ({
      [VEGA_LITE_TYPE]: spec,
      "image/svg+xml": svg,
      "text/plain": caption(spec.title),
    }));
  }
  if (!isPlotly(value)) return undefined;
  const title = isPlain(value.layout) ? value.layout.title : undefined;
  return {
    [PLOTLY_TYPE]: value,
    "text/plain": `${caption(title)} (drawn only by front ends that know Plotly)`,
  };
}
