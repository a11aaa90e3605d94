import type { Config } from "vega-lite";

/** Okabe and Ito's colours, which colour-blind readers can tell apart. */
export const COLORS = {
  blue: "#0072B2",
  vermilion: "#D55E00",
  green: "#009E73",
  orange: "#E69F00",
  purple: "#CC79A7",
  sky: "#56B4E9",
  ink: "#222222",
  yellow: "#F0E442",
  grey: "#999999",
} as const;

/** The size of one panel, in pixels. */
export const PANEL = { width: 560, height: 300 } as const;

/**
 * The one look of every figure. The white ground keeps it readable on a dark page. JupyterLab's dark theme turns
 * white whatever has no colour here.
 */
export const THEME: Config = {
  background: "white",
  font: "Helvetica, Arial, sans-serif",
  padding: 10,
  view: { stroke: null },
  style: { "guide-label": { fill: "#000" }, "guide-title": { fill: "#000" } },
  title: {
    anchor: "start",
    color: "#000",
    fontSize: 14,
    subtitleFontSize: 11,
    subtitleColor: "#555555",
    offset: 10,
  },
  axis: {
    domainColor: "#888",
    tickColor: "#888",
    gridColor: "#E8E8E8",
    labelFontSize: 11,
    labelSeparation: 4,
    titleFontSize: 12,
    titleFontWeight: "normal",
  },
  legend: { labelFontSize: 11, titleFontSize: 11, labelLimit: 260, titleLimit: 260 },
  header: { labelFontSize: 12, titleFontSize: 12 },
  mark: { color: COLORS.blue },
  range: { category: Object.values(COLORS), ramp: { scheme: "viridis" }, heatmap: { scheme: "viridis" } },
};
