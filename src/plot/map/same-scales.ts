import { COLORS } from "../theme.js";
import {
  channelsOf,
  extentOf,
  panelsOf,
  valuesOf,
  type Channel,
  type Part,
} from "../../core/figure/spec-parts.js";
import { BASEMAP } from "./basemap.js";
import { frameOf } from "./frame.js";
import { mapBody } from "./layers.js";
import { near } from "./outlines.js";

const isBasemap = ({ mark }: Part): boolean => typeof mark === "object" && mark.style === BASEMAP;
const domainOf = (map: Part, axis: "x" | "y"): number[] => map.encoding?.[axis]?.scale?.domain as number[];
const middleOf = (map: Part): number => (domainOf(map, "x")[0] + domainOf(map, "x")[1]) / 2;

/** Draws every map again in the frame that holds them all. */
function shareExtent(maps: readonly Part[]): void {
  // Two maps may count their longitudes from either side of the 180th meridian.
  const turns = maps.map((map) => Math.round(near(middleOf(map), middleOf(maps[0])) - middleOf(map)));
  const [west, east] = extentOf(maps.flatMap((map, i) => domainOf(map, "x").map((lon) => lon + turns[i])));
  const [south, north] = extentOf(maps.flatMap((map) => domainOf(map, "y")));
  const frame = frameOf({ west, east, south, north }, {});
  maps.forEach((map, i) => {
    const layers = map.layer ?? [];
    const coast = layers.findIndex((layer) => isBasemap(layer) && (layer.mark as { color?: string }).color);
    const [under, over] = [layers.slice(0, coast), layers.slice(coast)].map((some) =>
      some.filter((layer) => !isBasemap(layer)),
    );
    for (const row of turns[i] === 0 ? [] : [...under, ...over].flatMap(({ data }) => data?.values ?? []))
      for (const field of ["lon", "lon2"]) if (field in row) row[field] = (row[field] as number) + turns[i];
    const [x, y] = (["x", "y"] as const).map((axis) => ({
      ...frame.encoding[axis],
      title: map.encoding?.[axis]?.title,
    }));
    Object.assign(map, mapBody(frame, { under, over }), { encoding: { x, y } });
  });
}

/** Gives one scale to the colours, or the sizes, that have the same title. Only the last keeps its legend. */
function shareScale(maps: readonly Part[], name: string): void {
  const alike = new Map<string, { map: Part; channel: Channel; values: unknown[] }[]>();
  for (const map of maps)
    for (const channel of channelsOf(map, name).filter(({ title }) => title)) {
      const key = `${channel.type === "quantitative"} ${channel.title}`;
      const values = channel.scale?.domain ?? valuesOf(panelsOf(map)[0].layers, name);
      alike.set(key, [...(alike.get(key) ?? []), { map, channel, values }]);
    }
  for (const group of alike.values()) {
    const last = group[group.length - 1];
    if (group[0].map === last.map) continue;
    const values = group.flatMap((each) => each.values);
    const { scale, type } = group[0].channel;
    const fromZero = scale?.zero ?? name === "size";
    const shared =
      type === "quantitative" ? { domain: extentOf(fromZero ? [0, ...values] : values) } : byName(group);
    for (const { map, channel } of group) {
      channel.scale = { ...scale, ...shared };
      if (map !== last.map) channel.legend = null;
    }
  }
}

/** A name keeps the colour that it first had, unless another name has taken that. */
function byName(group: readonly { channel: Channel; values: unknown[] }[]): Channel["scale"] {
  const colors = new Map<unknown, unknown>();
  for (const { channel, values } of group)
    [...new Set(values)].forEach((name, i) => {
      const taken = [...colors.values()];
      const wanted = [channel.scale?.range?.[i], ...Object.values(COLORS)].filter(Boolean);
      if (!colors.has(name)) colors.set(name, wanted.find((color) => !taken.includes(color)) ?? wanted[0]);
    });
  return { domain: [...colors.keys()], range: [...colors.values()] };
}

/** Changes `maps` so that they can be compared: one extent, and one scale for each quantity that they share. */
export function shareScales(maps: readonly Part[]): void {
  shareExtent(maps);
  for (const name of ["color", "size"]) shareScale(maps, name);
}
