import type { TopLevelSpec } from "vega-lite";

/** Draws a Vega-Lite specification with no browser. Vega takes a moment to load, so it loads on first use. */
export async function renderSvg(spec: TopLevelSpec): Promise<string> {
  const [{ View, parse }, { compile }] = await Promise.all([import("vega"), import("vega-lite")]);
  // Vega marks the rows that it is given, so it gets a copy.
  const view = new View(parse(compile(structuredClone(spec)).spec), { renderer: "none" });
  try {
    return await view.toSVG();
  } finally {
    view.finalize();
  }
}
