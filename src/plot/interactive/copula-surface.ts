import type { Copula } from "../../combine/copulas/copula.js";
import { unknownName } from "../../core/errors.js";
import { chart, checkFigureOptions, rounded, type ChartOptions } from "../chart.js";
import {
  colorScale,
  drawn,
  interactiveChart,
  plotlyAxis,
  plotlyText,
  type InteractiveChart,
} from "./plotly.js";

export interface CopulaSurfaceOptions extends ChartOptions {
  /** The function to draw; the default is the density. */
  readonly show?: "density" | "cdf";
}

const LABELS = { density: "Density", cdf: "Distribution function" };

/** Cells along each side. They are drawn at their centres, as a density may be infinite at a corner. */
const CELLS = 25;

/** A copula of two variables as a surface that can be turned. Its static picture is a heat map. */
export function copulaSurface(copula: Copula, options: CopulaSurfaceOptions = {}): InteractiveChart {
  checkFigureOptions("copulaSurface", options, ["show"]);
  const { show = "density" } = options;
  if (!Object.hasOwn(LABELS, show)) throw unknownName("function", show, Object.keys(LABELS));
  const label = LABELS[show];
  const { title = copula.name } = options;
  const centres = Array.from({ length: CELLS }, (_, i) => rounded((i + 0.5) / CELLS));
  const z = centres.map((v) => centres.map((u) => rounded(copula[show]([u, v]))));

  const edge = (field: string, side: number): { calculate: string; as: string } => ({
    calculate: `datum.${field} + ${side / (2 * CELLS)}`,
    as: `${field}${side > 0 ? "To" : "From"}`,
  });
  const picture = chart(
    title,
    {
      width: options.width ?? 300,
      height: options.height ?? 300,
      data: { values: z.flatMap((row, j) => row.map((z, i) => ({ u: centres[i], v: centres[j], z }))) },
      transform: ["u", "v"].flatMap((field) => [edge(field, -1), edge(field, 1)]),
      mark: { type: "rect", aria: false },
      encoding: {
        x: { field: "uFrom", type: "quantitative", title: "u", scale: { domain: [0, 1] } },
        x2: { field: "uTo" },
        y: { field: "vFrom", type: "quantitative", title: "v", scale: { domain: [0, 1] } },
        y2: { field: "vTo" },
        color: {
          field: "z",
          type: "quantitative",
          title: label,
          scale: { type: show === "cdf" ? "linear" : "sqrt" },
        },
      },
    },
    options,
  );
  const bar = drawn(picture, "color");
  const [cmin, cmax] = options.colorBar?.range ?? [];
  const surface = {
    type: "surface",
    x: centres,
    y: centres,
    z,
    colorscale: bar.scale?.range || bar.scale?.scheme ? colorScale(bar.scale) : "Viridis",
    ...(cmin !== undefined && { cmin, cmax }),
    colorbar: { title: { text: plotlyText(String(bar.title ?? "")) }, len: 0.7 },
    hovertemplate: `u %{x}<br>v %{y}<br>${label} %{z}<extra></extra>`,
  };
  return interactiveChart(picture, { ...options, title }, [surface], {
    margin: { l: 0, r: 0, t: 40, b: 0 },
    scene: {
      xaxis: plotlyAxis(drawn(picture, "x")),
      yaxis: plotlyAxis(drawn(picture, "y")),
      zaxis: plotlyAxis(bar),
      aspectratio: { x: 1, y: 1, z: 0.7 },
      camera: { eye: { x: 0.9, y: -1.6, z: 0.6 }, center: { z: -0.15 } },
    },
  });
}
