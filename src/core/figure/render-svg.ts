import type { TopLevelSpec } from "vega-lite";
import { textWidth } from "./text-width.js";

interface TextItem {
  readonly font?: string;
  readonly fontSize?: number;
  readonly fontWeight?: string | number;
  readonly limit?: number;
}
interface TextMetrics {
  width: (item: TextItem, text: unknown) => number;
}

let isMeasuring = false;

/** Without a canvas, Vega takes every letter to be 0.8 of its height wide, which leaves gaps and cuts labels short. */
function measureByOurFont(metrics: TextMetrics): void {
  if (isMeasuring) return;
  isMeasuring = true;
  const own = metrics.width;
  metrics.width = (item, text) => {
    const { font = "sans-serif", fontSize = 11, fontWeight, limit = 0 } = item;
    if (!/^(Helvetica|Arial|sans-serif)/.test(font)) return own({ ...item, limit: 0 }, text);
    const isBold = fontWeight === "bold" || Number(fontWeight) >= 600;
    const width = textWidth(String(text ?? "").trim(), { size: fontSize, isBold });
    // Vega asks both how wide a text is drawn, and whether it must be cut: only at its limit are both answers right.
    return limit > 0 ? Math.min(width, limit) : width;
  };
}

/** Draws a Vega-Lite specification with no browser. Vega takes a moment to load, so it loads on first use. */
export async function renderSvg(spec: TopLevelSpec): Promise<string> {
  const [vega, { compile }] = await Promise.all([import("vega"), import("vega-lite")]);
  measureByOurFont((vega as unknown as { textMetrics: TextMetrics }).textMetrics);
  // Vega marks the rows that it is given, so it gets a copy.
  const view = new vega.View(vega.parse(compile(structuredClone(spec)).spec), { renderer: "none" });
  try {
    return await view.toSVG();
  } finally {
    view.finalize();
  }
}
