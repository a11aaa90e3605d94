// A job's sites: their places, and their ground.
import { InputError } from "../../../core/errors.js";
import type { LonLat } from "../../../geo/place.js";
import { greatCircleDistance } from "../../../geo/projection.js";
import type { Site, SiteParameters } from "../../../geo/site.js";
import { checkEngineLimit, ENGINE_LIMITS } from "../../../hazard/limits.js";
import { regionGrid } from "./region-grid.js";
import type { JobSettings } from "./settings.js";
import { basinDepth, byLongitude, parsePlaces, readSiteModel, rounded } from "./site-model.js";

/** Km. OpenQuake warns of a site that is farther than this from the site model. */
const NEAR = 5;

function referenceGround(settings: JobSettings): Partial<SiteParameters> {
  const type = settings.text("reference_vs30_type");
  if (type !== undefined && type !== "measured" && type !== "inferred")
    throw settings.error(
      "reference_vs30_type",
      `reference_vs30_type must be measured or inferred, but is "${type}".`,
    );
  const depth = (name: string): number | undefined =>
    settings.text(name) === "nan"
      ? undefined
      : settings.parsed(name, () => basinDepth(name, settings.number(name)));
  return {
    vs30: settings.number("reference_vs30_value", { above: 0 }),
    vs30Measured: type === "measured",
    z1pt0: depth("reference_depth_to_1pt0km_per_sec"),
    z2pt5: depth("reference_depth_to_2pt5km_per_sec"),
    backarc: settings.flag("reference_backarc") || undefined,
  };
}

/** The polygon of `region`. */
export function regionOf(settings: JobSettings): LonLat[] | undefined {
  return settings.parsed("region", (text) =>
    parsePlaces(text.replace(/^POLYGON\s*\(\(|\)\)$/gi, "").split(",")),
  );
}

/** The point of the site model that is nearest to each place. */
function nearestAmong(model: readonly Site[], places: readonly Site[], notes: string[]): Site[] {
  const sorted = model.toSorted((a, b) => a.lat - b.lat);
  let remotest = 0;
  const found = places.map(({ lon, lat }) => {
    let [low, high] = [0, sorted.length - 1];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (sorted[middle].lat < lat) low = middle + 1;
      else high = middle;
    }
    let [best, least] = [sorted[low], Infinity];
    for (const step of [-1, 1]) {
      for (
        let i = low;
        sorted[i] && greatCircleDistance([lon, lat], [lon, sorted[i].lat]) <= least;
        i += step
      ) {
        const distance = greatCircleDistance([lon, lat], [sorted[i].lon, sorted[i].lat]);
        if (distance < least) [best, least] = [sorted[i], distance];
      }
    }
    remotest = Math.max(remotest, least);
    return best;
  });
  if (remotest > NEAR)
    notes.push(
      `Each site takes the ground of the nearest point of the site model, which is up to ${Math.round(remotest)} km away.`,
    );
  return found;
}

/** Z1.0 in m by Chiou and Youngs (2014), and Z2.5 in km by Campbell and Bozorgnia (2014). */
const groundOfVs30 = (vs30: number): Pick<Site, "vs30" | "z1pt0" | "z2pt5"> => ({
  vs30,
  z1pt0: ((vs30 ** 4 + 571 ** 4) / (1360 ** 4 + 571 ** 4)) ** (-7.15 / 4),
  z2pt5: Math.exp(7.089 - 1.144 * Math.log(vs30)),
});

function placesOf(
  settings: JobSettings,
  model: readonly Site[],
  assets?: readonly LonLat[],
): readonly LonLat[] | undefined {
  const listed = settings.parsed("sites", (text) => parsePlaces(text.split(",")));
  if (listed) return listed.sort(byLongitude);
  const spacing = settings.number("region_grid_spacing", { above: 0 });
  if (spacing === undefined) return model.length > 0 ? undefined : assets;
  const around = assets ?? model.map(({ lon, lat }): LonLat => [lon, lat]);
  if (!settings.has("region") && around.length === 0)
    throw settings.missing("region", "10 45, 11 45, 11 46, 10 46");
  const region = regionOf(settings);
  return settings.parsed("region_grid_spacing", () =>
    regionGrid(region ?? around, spacing, !region).sort(byLongitude),
  );
}

/** `assets` are the places of a risk job's exposure, which serve if the job names no sites. */
export async function readJobSites(
  settings: JobSettings,
  notes: string[],
  assets?: readonly LonLat[],
): Promise<Site[]> {
  const read = async (name: string): Promise<Site[]> =>
    (
      await Promise.all(settings.files(name).map(async (file) => readSiteModel(await file.read(), notes)))
    ).flat();
  const [listed, model] = [await read("sites_csv"), await read("site_model_file")];
  const places = placesOf(settings, listed.length > 0 ? listed : model, assets);
  const own: readonly Site[] =
    places?.map(([lon, lat]) => ({ lon: rounded(lon), lat: rounded(lat) })) ??
    (listed.length > 0 ? listed : model);
  if (own.length === 0)
    throw settings.error(
      "sites",
      "the job has no sites. Set sites, sites_csv, site_model_file, or region and region_grid_spacing.",
    );
  checkEngineLimit(
    `${settings.source} has`,
    own.length,
    "sites",
    ENGINE_LIMITS.sites,
    "Split them among several jobs.",
  );

  const grounds = model.length > 0 ? model : listed;
  const nearest = grounds.length === 0 || grounds === own ? own : nearestAmong(grounds, own, notes);
  const reference = referenceGround(settings);
  const overrides = settings.numbers("override_vs30", { above: 0 });
  if (overrides.length > 1)
    throw settings.error(
      "override_vs30",
      "override_vs30 with several values is not supported. Give one, or make Vs30 a level with readJob and withLevels.",
    );
  if (overrides.length > 0)
    notes.push(
      "override_vs30 also replaces the basin depths, by California's relations to Vs30. In Japan, OpenQuake takes Japan's.",
    );
  const seen = new Set<string>();
  return own.map(({ lon, lat, id }, i) => {
    const site = {
      ...reference,
      ...nearest[i],
      lon,
      lat,
      id,
      ...(overrides.length > 0 && groundOfVs30(overrides[0])),
    };
    if (site.vs30 === undefined && !seen.size) notes.push("The job gives no Vs30, so the default is taken.");
    if (seen.size === seen.add(id ?? `${lon},${lat}`).size)
      throw new InputError(`${settings.source} has the site ${id ?? `${lon} ${lat}`} twice. Remove one.`);
    return Object.fromEntries(
      Object.entries(site).filter(([, value]) => value !== undefined),
    ) as unknown as Site;
  });
}
