import { channelsOf, valuesOf, type Channel, type Panel } from "./spec-parts.js";
import { textWidth, widest } from "./text-width.js";

const CHANNELS = ["color", "fill", "stroke", "size", "shape", "strokeDash", "opacity"];
/** Pixels: an entry's symbol and the gaps around it, and the gap between a panel and its legend. */
const [SYMBOL, GAP] = [30, 18];

interface Legend {
  readonly channel: Channel;
  readonly isBar: boolean;
  /** Pixels, of each entry. */
  readonly entries: readonly number[];
}

function legendsOf({ part, layers }: Panel): Legend[] {
  return CHANNELS.flatMap((name) =>
    channelsOf(part, name)
      .filter(({ legend }) => legend !== null)
      .map((channel) => {
        const isNumber = channel.type === "quantitative";
        const names = isNumber
          ? Array<string>(4).fill("0,000")
          : (channel.scale?.domain ?? [...new Set(valuesOf(layers, name))]);
        return {
          channel,
          isBar: isNumber && name !== "size",
          entries: names.map((each) => textWidth(String(each)) + SYMBOL),
        };
      }),
  );
}

const isBeside = ({ channel }: Legend): boolean => (channel.legend?.orient ?? "right") === "right";

/** The pixels that the legends take to the right of a panel. */
export function legendWidth(panel: Panel): number {
  const widths = legendsOf(panel)
    .filter(isBeside)
    .map(({ channel, entries }) => {
      const title = channel.legend?.title === null ? [] : [String(channel.title ?? "")];
      return GAP + Math.max(widest(title, { size: 11, isBold: true }), ...entries.map((width) => width - 10));
    });
  return Math.max(0, ...widths);
}

/** The most columns in which `entries`, taken row by row, fit within `pixels`; with rows about equally full. */
function columnsFor(entries: readonly number[], pixels: number): number {
  const widthOf = (columns: number): number =>
    Array.from({ length: columns }, (_, column) =>
      Math.max(...entries.filter((_, i) => i % columns === column)),
    ).reduce((a, b) => a + b);
  for (let rows = 1; rows < entries.length; rows++) {
    const columns = Math.ceil(entries.length / rows);
    if (widthOf(columns) <= pixels + 10) return columns;
  }
  return 1;
}

/** Lays the legends above or below a panel out within `pixels`. With `movesBelow`, those beside it go there too. */
export function fitLegends(panel: Panel, pixels: number, movesBelow: boolean): void {
  for (const legend of legendsOf(panel)) {
    const { channel, isBar, entries } = legend;
    if (isBeside(legend) && !movesBelow) continue;
    const orient = isBeside(legend) ? "bottom" : channel.legend?.orient;
    if (orient !== "top" && orient !== "bottom") continue;
    channel.legend = {
      ...channel.legend,
      orient,
      direction: "horizontal",
      ...(isBar
        ? { gradientLength: Math.round(Math.min(200, pixels - 20)), gradientThickness: 10 }
        : { columns: columnsFor(entries, pixels), columnPadding: 10, labelLimit: Math.round(pixels - 20) }),
    };
  }
}
