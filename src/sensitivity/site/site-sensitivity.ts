import { checkOptions } from "../../core/checks.js";
import { withReport, type Report } from "../../core/display.js";
import { InputError, unknownName } from "../../core/errors.js";
import { formatCount } from "../../core/text.js";
import { sum } from "../../stats/sum.js";
import { labeller, labelsOf, type Labelled } from "../../tree/labels.js";
import { chosenOutputs } from "../../tree/leaf-table.js";
import { levelIndex } from "../../tree/logic-tree.js";
import { plusMinus } from "../../tree/sampling-error.js";
import { checkDrawing, type DrawingOptions } from "../../tree/sum/drawn-statistics.js";
import { isSummed, type AnyLeafTable, type LevelGroupings } from "../../tree/sum/summed-table.js";
import type { OutputDefinition } from "../../tree/sum/terms.js";
import { leadingRows } from "../leading-rows.js";
import { formatShare } from "../report.js";
import { shareFigures } from "../share-figures.js";

/** Fewer than for one site, since a map needs less precision and has many sites. */
const USUAL_DRAWS = 512;
/** Beyond this many rows in all, a summed table's sites are quicker to analyse from its terms. */
const MOST_LISTED_ROWS = 5_000_000;
const SITES_SHOWN = 25;

export interface SiteSensitivityOptions extends DrawingOptions {
  /** Share the variance among one of a summed table's groupings, in place of its levels. */
  readonly by?: keyof LevelGroupings;
}

/** The Shapley effects at one site. */
export interface SiteShares {
  /** What follows "@" in the names of its outputs; empty for a table's only site. */
  readonly site: string;
  readonly output: string;
  readonly place?: readonly [lon: number, lat: number];
  readonly mean: number;
  readonly variance: number;
  /** The level or group with the largest share. Undefined where the output is the same at every leaf. */
  readonly leading?: string;
  /** By level or group. */
  readonly shares: Readonly<Record<string, number>>;
  /** Those of `shares`, where they are estimated. */
  readonly standardErrors?: Readonly<Record<string, number>>;
}

/** Which uncertainty leads at each site. */
export interface SiteSensitivity extends Labelled {
  /** The output's name, without a site. */
  readonly output: string;
  /** What a figure calls the output. */
  readonly label?: string;
  readonly by: "level" | keyof LevelGroupings;
  readonly sites: readonly SiteShares[];
  readonly notes: readonly string[];
}

function placeOf(table: AnyLeafTable, output: string, site: string): SiteShares["place"] {
  const { place } = table.outputs[output] as Pick<OutputDefinition, "place">;
  const numbers = site.split(",").map((part) => (part.trim() ? Number(part) : NaN));
  return (
    place ?? (numbers.length === 2 && numbers.every(Number.isFinite) ? [numbers[0], numbers[1]] : undefined)
  );
}

function groupsOf(table: AnyLeafTable, by?: keyof LevelGroupings): [name: string, levels: number[]][] {
  if (by === undefined) return table.tree.levels.map(({ name }, level) => [name, [level]]);
  if (!isSummed(table)) throw new InputError("Only a summed table has groupings. Leave out `by`.");
  if (!Object.hasOwn(table.groupings, by)) throw unknownName("grouping", by, Object.keys(table.groupings));
  return Object.entries(table.groupings[by] ?? {}).map(([group, names]) => [
    group,
    names.map((name) => levelIndex(table.tree, name)),
  ]);
}

/**
 * The Shapley effect of every level at every site, and the level that leads there. Name the output without a site.
 *
 * @example
 * siteSensitivity(leaves, "PGA:rp=475", { by: "kind" });
 */
export function siteSensitivity(
  table: AnyLeafTable,
  output: string,
  options: SiteSensitivityOptions = {},
): SiteSensitivity {
  const all = chosenOutputs(table);
  checkOptions("siteSensitivity", options, ["by", "seed", "draws"]);
  checkDrawing(options);
  const names = all.filter((name) => name === output || name.startsWith(`${output}@`));
  if (names.length === 0)
    throw unknownName("output", output, [...new Set(all.map((name) => name.split("@")[0]))]);
  const groups = groupsOf(table, options.by);
  const isSlowToList = isSummed(table) && table.tree.leaves * names.length > MOST_LISTED_ROWS;
  const source = isSlowToList ? { ...table, listable: false } : table;
  const drawing = { seed: options.seed, draws: options.draws ?? USUAL_DRAWS };
  const byGroup = (figures: readonly number[]): Record<string, number> =>
    Object.fromEntries(groups.map(([name], i) => [name, figures[i]]));
  const notes = new Set<string>();
  const sites = names.map((name): SiteShares => {
    const {
      shares,
      figures,
      errors,
      notes: own,
    } = shareFigures(source, name, drawing, ({ variance, shapley }) =>
      groups.map(([, levels]) =>
        variance > 0 ? levels.reduce((total, level) => total + shapley[level], 0) : 0,
      ),
    );
    for (const note of own) notes.add(note);
    const site = name.slice(output.length + 1);
    const place = placeOf(table, name, site);
    return {
      ...{ site, output: name, ...(place && { place }), mean: shares.mean, variance: shares.variance },
      ...(shares.variance > 0 && { leading: groups[figures.indexOf(Math.max(...figures))][0] }),
      shares: byGroup(figures),
      ...(errors && { standardErrors: byGroup(errors) }),
    };
  });
  const label = table.outputs[names[0]].label?.replace(` at ${sites[0].site}`, "") ?? output;
  const result: SiteSensitivity = {
    output,
    label,
    ...(!options.by && labelsOf(table.tree)),
    by: options.by ?? "level",
    sites,
    notes: [...notes],
  };
  return withReport(result, () => siteReport(result));
}

function siteReport(result: SiteSensitivity): Report {
  const { by, sites, notes } = result;
  const say = labeller(result);
  const what = by === "level" ? "level" : "group";
  const title = `The leading ${what}s of ${say.output(result)}${by === "level" ? "" : ` by ${by}`}, with their Shapley effects`;
  const varying = sites.filter(({ leading }) => leading !== undefined);
  const constant = sites.length - varying.length;
  const allNotes = [
    ...(constant > 0 ? [`At ${formatCount(constant)} of the sites, the output does not vary.`] : []),
    ...notes,
  ];
  if (sites.length <= SITES_SHOWN) {
    const rows = varying.map(({ site, shares, standardErrors: errors }) => [
      site,
      ...Object.entries(shares)
        .sort(([, a], [, b]) => b - a)
        .slice(0, 2)
        .flatMap(([name, share]) => [
          say.level(name),
          plusMinus(share, errors?.[name] || undefined, formatShare),
        ]),
    ]);
    return { title, columns: ["Site", "First", "Share", "Second", "Share"], rows, notes: allNotes };
  }
  const led = new Map<string, number[]>();
  for (const { leading = "", shares } of varying)
    if (!led.get(leading)?.push(shares[leading])) led.set(leading, [shares[leading]]);
  const [shown, rest] = leadingRows([...led].sort(([, a], [, b]) => b.length - a.length));
  if (rest.length > 0)
    shown.push([`${formatCount(rest.length)} others`, rest.flatMap(([, shares]) => shares)]);
  return {
    title,
    columns: [`Leading ${what}`, "Sites", "Mean share there"],
    rows: shown.map(([name, shares]) => [
      say.level(name),
      formatCount(shares.length),
      formatShare(sum(shares) / shares.length),
    ]),
    notes: [`The result holds every ${what} at each of ${formatCount(sites.length)} sites.`, ...allNotes],
  };
}
