import { expect, test } from "vitest";
import { mergeConfig } from "vega";
import { dark } from "vega-themes";
import { bundleOf } from "../../src/core/display.js";
import { renderSvg } from "../../src/core/figure/render-svg.js";
import { chart } from "../../src/plot/chart.js";

test("a chart displays as Vega-Lite 5, SVG and text, and its title stays text", async () => {
  const figure = chart("<script>", {
    data: { values: [{ x: 1 }] },
    mark: "point",
    encoding: { x: { field: "x", type: "quantitative" } },
  });
  const bundle = await bundleOf(figure);
  expect(bundle["application/vnd.vegalite.v5+json"]).toBe(figure.spec);
  expect(bundle["image/svg+xml"]).toMatch(/^<svg.*&lt;script&gt;/s);
  expect(bundle["text/plain"]).toBe("Figure: <script>");
});

test("JupyterLab's dark theme leaves no white text on a figure's white ground", async () => {
  const { spec } = chart("Title", {
    data: { values: [{ x: 1, kind: "a" }] },
    mark: "point",
    encoding: { x: { field: "x", type: "quantitative" }, color: { field: "kind" } },
  });
  expect(await renderSvg({ ...spec, config: mergeConfig(dark, { background: "white" }) })).toContain(
    '"#fff"',
  );
  expect(await renderSvg({ ...spec, config: mergeConfig(dark, spec.config) })).not.toContain('"#fff"');
});
