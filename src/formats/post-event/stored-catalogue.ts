// A catalogue within a saved estimate. A simulated one keeps its ruptures and losses, so nothing is simulated again.
import { InputError } from "../../core/errors.js";
import { isPortable, type Gmm } from "../../ground-motion/gmm.js";
import { checkedColumn, COLUMN_BOUNDS, eventCatalogue, type Catalogue } from "../../post-event/catalogue.js";
import { simulatedCatalogue } from "../../post-event/simulated/catalogue.js";
import type { RakedPatch, Ruptures } from "../../post-event/simulated/draw-ruptures.js";
import { ownRegion } from "../../post-event/simulated/own-region.js";
import type { CatalogueRegion } from "../../post-event/simulated/region.js";
import { simulationOf, type CatalogueAssets } from "../../post-event/simulated/simulation.js";
import { checkVulnerability } from "../../risk/check-exposure.js";
import type { Vulnerabilities } from "../../risk/types.js";
import { asArray, asNumber, asObject, asText, isObject, optional, type JsonObject } from "../files/json.js";
import { packNumbers, unpackNumbers } from "./packed-numbers.js";

const PATCH_COLUMNS = [
  "x",
  "y",
  "strikeX",
  "strikeY",
  "length",
  "cosDip",
  "sinDip",
  "top",
  "width",
  "rake",
] as const;
const RUPTURE_COLUMNS = [
  "magnitudes",
  "rates",
  "multiplicities",
  "lons",
  "lats",
  "depths",
  "offsets",
] as const;
const ASSET_COLUMNS = ["values", "vs30s"] as const;
const EVENT_COLUMNS = Object.keys(COLUMN_BOUNDS) as (keyof typeof COLUMN_BOUNDS)[];

function packColumns<Name extends string>(
  names: readonly Name[],
  columnOf: (name: Name) => ArrayLike<number> | undefined,
): object {
  return Object.fromEntries(
    names.flatMap((name) => {
      const column = columnOf(name);
      return column ? [[name, packNumbers(column)]] : [];
    }),
  );
}

function unpackColumns<Name extends string>(
  stored: JsonObject,
  names: readonly Name[],
): Record<Name, Float64Array> {
  let count: number | undefined;
  const columns = names.map((name) => {
    const column = unpackNumbers(`The column "${name}"`, stored[name], count);
    count = column.length;
    return [name, column];
  });
  return Object.fromEntries(columns) as Record<Name, Float64Array>;
}

export function storedCatalogue(catalogue: Catalogue): object {
  const { simulation, ids, predictions = {} } = catalogue;
  if (!simulation) {
    return {
      ids,
      events: packColumns(EVENT_COLUMNS, (name) => catalogue[name]),
      predictions: packColumns(Object.keys(predictions), (name) => predictions[name]),
    };
  }
  const { region, ruptures, eventsPerRupture, vulnerabilities, sites, assets, provenance } = simulation;
  if (region.own && !region.own.gmms.every(isPortable))
    throw new InputError(
      "A ground-motion model that is a function cannot be saved. Give it as a table, with tabulatedGmm.",
    );
  return {
    region: region.own ?? region.name.toLowerCase(),
    provenance,
    vulnerabilities,
    eventsPerRupture,
    losses: packNumbers(catalogue.losses),
    sites: { lons: packNumbers(sites[0]), lats: packNumbers(sites[1]) },
    assets: assets && { ...assets, ...packColumns(ASSET_COLUMNS, (name) => assets[name]) },
    ruptures: packColumns([...RUPTURE_COLUMNS, "models"], (name) => ruptures[name]),
    patches: packColumns(PATCH_COLUMNS, (name) => ruptures.patches.map((patch) => patch[name])),
    chains: packColumns(["starts", "sections"], (name) => ruptures.chains[name]),
  };
}

/** The name of a study's region, or the user's own. It is undefined for an event-loss table. */
export function regionIn({ region }: JsonObject): string | CatalogueRegion | undefined {
  if (!isObject(region)) return optional(asText, '"region"', region);
  const [lon, lat] = [0, 1].map((axis) => asNumber('"centre"', asArray('"centre"', region.centre)[axis]));
  return ownRegion({
    name: asText('"name"', region.name),
    centre: [lon, lat],
    reach: asNumber('"reach"', region.reach, { above: 0 }),
    distanceScale: asNumber('"distanceScale"', region.distanceScale, { above: 0 }),
    gmms: asArray('"gmms"', region.gmms) as Gmm[],
  });
}

function restoredRuptures(stored: JsonObject, { own }: CatalogueRegion): Ruptures {
  const columns = unpackColumns(
    asObject('"ruptures"', stored.ruptures),
    own ? [...RUPTURE_COLUMNS, "models"] : RUPTURE_COLUMNS,
  );
  if (own && columns.models.some((model) => own.gmms[model] === undefined))
    throw new InputError('"models" is damaged. Use an earlier copy of the file.');
  const ofPatches = unpackColumns(asObject('"patches"', stored.patches), PATCH_COLUMNS);
  const patches = Array.from(
    ofPatches.x,
    (_, i) =>
      Object.fromEntries(PATCH_COLUMNS.map((name) => [name, ofPatches[name][i]])) as unknown as RakedPatch,
  );
  const chains = asObject('"chains"', stored.chains);
  const starts = new Uint32Array(unpackNumbers('"starts"', chains.starts, columns.rates.length + 1));
  const sections = new Uint32Array(unpackNumbers('"sections"', chains.sections, starts.at(-1)));
  if (
    sections.some((patch) => patch >= patches.length) ||
    starts.some((start, i) => start <= starts[i - 1])
  ) {
    throw new InputError('"chains" is damaged. Use an earlier copy of the file.');
  }
  return { ...columns, patches, chains: { starts, sections } };
}

function restoredAssets(
  stored: JsonObject,
  count: number,
  vulnerabilities: Vulnerabilities,
): CatalogueAssets {
  const { values, vs30s } = unpackColumns(stored, ASSET_COLUMNS);
  const classes = asArray('"classes"', stored.classes).map(String);
  const isWhole = values.length === count && classes.length === count;
  const isSound = values.every(
    (value, i) => value >= 0 && vs30s[i] > 0 && Object.hasOwn(vulnerabilities, classes[i]),
  );
  if (!isWhole || !isSound) throw new InputError('"assets" is damaged. Use an earlier copy of the file.');
  return { values, vs30s, classes, seed: asNumber('"seed"', stored.seed, { whole: true }) };
}

export function restoredCatalogue(stored: JsonObject, region: CatalogueRegion | undefined): Catalogue {
  if (!region) {
    const events = asObject('"events"', stored.events);
    const predictions = asObject('"predictions"', stored.predictions);
    return eventCatalogue({
      ...unpackColumns(
        events,
        EVENT_COLUMNS.filter((name) => name in events),
      ),
      ids: optional(asArray, '"ids"', stored.ids)?.map(String),
      predictions: unpackColumns(predictions, Object.keys(predictions)),
    });
  }
  const ruptures = restoredRuptures(stored, region);
  const eventsPerRupture = asNumber('"eventsPerRupture"', stored.eventsPerRupture, {
    whole: true,
    atLeast: 2,
  });
  const vulnerabilities = asObject('"vulnerabilities"', stored.vulnerabilities) as Vulnerabilities;
  for (const [name, vulnerability] of Object.entries(vulnerabilities)) {
    asObject(`The vulnerability "${name}"`, vulnerability);
    checkVulnerability(name, vulnerability);
  }
  const { lons, lats } = unpackColumns(asObject('"sites"', stored.sites), ["lons", "lats"]);
  const provenance = asArray('"provenance"', stored.provenance) as [string, string][];
  const size = ruptures.rates.length * eventsPerRupture;
  const losses = checkedColumn("losses", unpackNumbers('"losses"', stored.losses, size), size, {
    atLeast: 0,
  });
  const portfolio = optional(asObject, '"assets"', stored.assets);
  const assets = portfolio && restoredAssets(portfolio, lons.length, vulnerabilities);
  const parts = { region, ruptures, eventsPerRupture, vulnerabilities, assets, provenance };
  return simulatedCatalogue(simulationOf({ ...parts, sites: [lons, lats] }), losses);
}
