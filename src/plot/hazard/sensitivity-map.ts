import { InputError, unknownName } from "../../core/errors.js";
import type { SiteSensitivity, SiteShares } from "../../sensitivity/site/site-sensitivity.js";
import { labeller } from "../../tree/labels.js";
import { leadingRows, othersName } from "../analysis/leading.js";
import { checkFigureOptions, rounded, titled, type Chart } from "../chart.js";
import { COLORS } from "../theme.js";
import { idOf, SITE_MAP_OPTIONS, siteMap, type SiteMapOptions, type SiteValue } from "./site-map.js";

export interface SensitivityMapOptions extends SiteMapOptions {
  /** A level, or a group of levels, whose share to map. By default each site shows the one that leads there. */
  readonly share?: string;
}

/** Light ones first, as they cover most of the map and the faults' lines must show on them. */
const LEADER_COLORS = [
  COLORS.sky,
  COLORS.orange,
  COLORS.green,
  COLORS.purple,
  COLORS.yellow,
  COLORS.vermilion,
  COLORS.blue,
];
const CONSTANT = "Does not vary";

/** A map of which uncertainty leads at each site, or of one level's share of the variance: where would research pay? */
export function sensitivityMap(result: SiteSensitivity, options: SensitivityMapOptions = {}): Chart {
  checkFigureOptions("sensitivityMap", options, [...SITE_MAP_OPTIONS, "share"]);
  if (!Array.isArray(result?.sites))
    throw new InputError("This figure takes the result of siteSensitivity(leaves, output).");
  const { label = result.output, by, sites } = result;
  const say = labeller(result);
  const { share } = options;
  const placed = ({ site, output, place }: SiteShares, value: SiteValue["value"]): SiteValue => {
    if (place) return { place, name: idOf(site), value };
    throw new InputError(
      `The table does not say where "${output}" lies, so it cannot be mapped. Name its sites by their coordinates.`,
    );
  };
  const drawn = sites.some(({ standardErrors }) => standardErrors);

  if (share !== undefined) {
    if (!Object.hasOwn(sites[0].shares, share))
      throw unknownName(by === "level" ? "level" : "group", share, Object.keys(sites[0].shares));
    return siteMap(
      titled(
        options.title ?? `${label}: the share of its variance from ${say.level(share)}`,
        `Shares are Shapley effects${drawn ? ", estimated from drawn leaves" : ""}.`,
      ),
      sites.map((site) => placed(site, rounded(site.shares[share], 2))),
      {
        type: "quantitative",
        title: "Share",
        scale: { zero: true, scheme: { name: "blues", extent: [-0.2, 0.9] } },
        legend: { format: "~%" },
      },
      options,
    );
  }

  const counts = new Map<string, number>();
  for (const { leading } of sites)
    if (leading !== undefined) counts.set(leading, (counts.get(leading) ?? 0) + 1);
  const [shown, rest] = leadingRows(
    [...counts].sort(([, a], [, b]) => b - a).map(([name]) => name),
    { top: LEADER_COLORS.length },
  );
  const others = othersName(rest.length, by === "level" ? "level" : "group");
  const colors = shown.map((name, i): [string, string] => [say.level(name), LEADER_COLORS[i]]);
  if (rest.length > 0) colors.push([others, COLORS.grey]);
  if (sites.some(({ leading }) => leading === undefined)) colors.push([CONSTANT, "#EEEEEE"]);
  return siteMap(
    titled(
      options.title ?? `${label}: which uncertainty leads at each site`,
      "The one with the largest Shapley effect.",
      drawn && "These are estimated from drawn leaves, so near ties may fall either way.",
    ),
    sites.map((site) =>
      placed(
        site,
        site.leading === undefined
          ? CONSTANT
          : shown.includes(site.leading)
            ? say.level(site.leading)
            : others,
      ),
    ),
    {
      type: "nominal",
      title: by[0].toUpperCase() + by.slice(1),
      scale: { domain: colors.map(([name]) => name), range: colors.map(([, color]) => color) },
    },
    options,
  );
}
