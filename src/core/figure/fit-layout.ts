// Lays a figure out again for a width: panels change their size and their rows, and text keeps its size.
import { fitLegends, legendWidth } from "./fit-legends.js";
import {
  BOX_LABEL,
  fitAxisTitles,
  fitBoxLabels,
  fitColumnNames,
  fitEndLabels,
  fitRowNames,
  fitTitle,
} from "./fit-text.js";
import { channelsOf, isMap, panelsOf, type Panel, type Part } from "./spec-parts.js";

/** Pixels: between panels, of an axis of numbers with its title, and of the least panel that is still read well. */
const [SPACING, NUMBER_AXIS, LEAST_PANEL] = [20, 52, 125];
/** Pixels. In less, a legend goes below its panel. */
const NARROW = 450;
/** Pixels. A map grows no taller, which leaves room on a page for its caption. */
const TALLEST = 620;
/** The most of a panel's room that its rows' names, or a legend beside it, may take. */
const [NAME_SHARE, LEGEND_SHARE] = [0.38, 0.28];

/** Wraps all of a panel's text to the size that it has. */
export function fitPanelText(panel: Panel): void {
  fitColumnNames(panel);
  fitEndLabels(panel);
  fitBoxLabels(panel);
  fitAxisTitles(panel);
}

const hasNamedRows = ({ part }: Panel): boolean =>
  channelsOf(part, "y").some(({ type = "nominal", field }) => field && type !== "quantitative");

/** Vega's own tick every 40 pixels crowds a wide axis, and a number that suited a wide one crowds a narrow one. */
function fitTicks(part: Part): void {
  const channels = channelsOf(part, "x").filter(({ type, axis }) => type === "quantitative" && axis !== null);
  if (channels.some(({ axis }) => axis?.values)) return;
  const own = channels.map(({ axis }) => axis?.tickCount).filter((count) => typeof count === "number");
  const tickCount = Math.min(own[0] ?? 8, Math.ceil(Number(part.width) / 45));
  for (const channel of channels) channel.axis = { ...channel.axis, tickCount };
}

function resize(panel: Panel, wanted: number): void {
  const { part } = panel;
  const { width, height } = part;
  if (typeof width !== "number") return;
  const keepsShape = isMap(panel) || width === height || "projection" in part;
  const tallest = isMap(panel) ? TALLEST : 0.7 * TALLEST;
  const factor = Math.min(
    Math.max(60, wanted) / width,
    keepsShape && height ? Math.max(1, tallest / height) : Infinity,
  );
  part.width = Math.round(width * factor);
  fitTicks(part);
  // What is placed or sized in pixels follows.
  for (const { mark, encoding } of panel.layers) {
    const x = encoding.x as { value?: unknown } | undefined;
    if (typeof x?.value === "number") x.value *= factor;
    if (typeof mark.width === "number") mark.width *= factor;
    if (isMap(panel) && mark.type === "circle" && typeof mark.size === "number") mark.size *= factor ** 2;
  }
  if (typeof height !== "number" || hasNamedRows(panel)) return;
  part.height = Math.round(
    keepsShape
      ? height * factor
      : Math.max(Math.min(height, 170), height * Math.min(1.15, Math.max(0.7, factor))),
  );
}

const childrenOf = (part: Part): Part[] | undefined => part.concat ?? part.hconcat ?? part.vconcat;

export interface LayoutOptions {
  /** Holds the outermost panels in their rows, however narrow they grow. */
  readonly keepsColumns?: boolean;
  /** Pixels by which a drawing fell short, as the widths here are estimates. The panels share them. */
  readonly slack?: number;
}

/** The place of one part of a figure, in pixels. */
interface Room {
  readonly width: number;
  readonly slack: number;
  /** Of the widest y axis in its column, with which its own lines up. */
  readonly left?: number;
  /** Vega-Lite draws one legend for all the panels that share a scale. */
  readonly ownsLegends: boolean;
}

const isApart = (part: Part, scale: string): boolean => scale in (part.resolve?.scale ?? {});

/** Wraps the names of its rows on the way. */
function axisWidth(panel: Panel, room: number): number {
  const hasBoxes = panel.layers.some(({ mark }) => mark.style === BOX_LABEL);
  const names = fitRowNames(panel, Math.min(240, (hasBoxes ? 0.25 : NAME_SHARE) * room));
  return names === undefined ? NUMBER_AXIS : names + 12;
}

/** Lays out the legends of `panels`, and gives the pixels that they take beside them. */
function placeLegends(part: Part, panels: readonly Panel[], room: number): number {
  const beside = Math.max(...panels.map(legendWidth));
  const movesBelow = beside > 0 && (room < NARROW || beside > LEGEND_SHARE * room);
  const shares = part.hconcat && isApart(part, "color") && room >= NARROW ? part.hconcat.length : 1;
  // A legend starts where its panel does, and panels in one column all start at the widest axis.
  const left = Math.max(
    ...(room < NARROW ? panels : [panels[0]]).map((panel) => axisWidth(panel, room / shares)),
  );
  for (const panel of panels) fitLegends(panel, room / shares - left, movesBelow);
  return movesBelow ? 0 : beside;
}

/** Puts the panels that would grow too narrow on further rows, and gives the number of columns. */
function placeColumns(part: Part, panels: readonly Panel[], room: number, isKept: boolean): number {
  const children = childrenOf(part) ?? [];
  const given = part.vconcat ? 1 : Math.min(children.length, part.columns ?? Infinity);
  const least =
    (isApart(part, "size") ? 1.5 : 1) * LEAST_PANEL + (panels.some(hasNamedRows) ? 2 : 1) * NUMBER_AXIS;
  const most = Math.max(1, Math.floor((room + SPACING) / (least + SPACING)));
  if (isKept || most >= given) return given;
  const columns = Math.ceil(children.length / Math.ceil(children.length / most));
  Object.assign(part, { concat: children, columns });
  delete part.hconcat;
  // A panel that borrowed its rows' names from its neighbour now needs its own.
  for (const panel of columns === 1 ? panels : [])
    for (const { axis } of channelsOf(panel.part, "y")) if (axis?.labels === false) delete axis.labels;
  return columns;
}

/** Changes `top` to be about `pixels` wide. */
export function fitLayout(
  top: Part,
  pixels: number,
  { keepsColumns = false, slack = 0 }: LayoutOptions = {},
): void {
  const found = new Map(panelsOf(top).map((panel) => [panel.part, panel]));
  const within = (part: Part): Panel[] =>
    (childrenOf(part) ?? (part.spec && [part.spec]))?.flatMap(within) ?? [found.get(part) as Panel];

  const fit = (part: Part, room: Room): void => {
    const [children, panels] = [childrenOf(part), within(part)];
    fitTitle(part, room.width - (room.ownsLegends ? 0 : NUMBER_AXIS / 2));
    // The figures that `plot.panels` joins keep every scale apart.
    const ownsLegends = Boolean(children) && isApart(part, "size");
    const axis = axisWidth(panels[0], room.width);
    const free = room.width - Math.max(0, (room.left ?? 0) - axis);
    const width = free - (room.ownsLegends && !ownsLegends ? placeLegends(part, panels, free) : 0);
    if (part.spec) {
      const { columns = 1 } = part;
      const each = (width + (NUMBER_AXIS - SPACING) * (columns - 1)) / columns;
      fit(part.spec, { width: each, slack: room.slack / columns, ownsLegends });
    } else if (children) {
      const columns = placeColumns(part, panels, width, keepsColumns && part === top);
      const each = (width - SPACING * (columns - 1)) / columns;
      const lefts = children.map((child) => axisWidth(within(child)[0], each));
      children.forEach((child, i) => {
        const left = Math.max(...lefts.filter((_, other) => other % columns === i % columns));
        // Letters line up too.
        if (ownsLegends && child.title)
          child.title = { ...(child.title as object), frame: "group", dx: -Math.round(left) };
        fit(child, { width: each, slack: room.slack / columns, left, ownsLegends });
      });
    } else {
      resize(panels[0], width + room.slack - axisWidth(panels[0], room.width));
      fitPanelText(panels[0]);
    }
  };
  fit(top, { width: pixels, slack, ownsLegends: true });
}
