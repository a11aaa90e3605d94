import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { zipSync } from "fflate";
import { expect, test } from "vitest";
import { InputError } from "../../src/core/errors.js";
import { readJob } from "../../src/formats/openquake/job/read-job.js";
import {
  HARMLESS,
  HONOURED,
  NOTED,
  OF_RISK,
  REFUSED,
} from "../../src/formats/openquake/job/setting-names.js";
import { scratchFolder } from "../support/cli.js";
import {
  area,
  fault,
  gmmSet,
  GR,
  jobFiles,
  point,
  set,
  sourceModel,
  sourceTree,
  tree,
  writeJob,
} from "./job-support.js";

async function refusal(settings, files) {
  const error = await readJob(writeJob(settings, files)).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  return error.message;
}
const withSources = (...sources) => ({ "sources.xml": sourceModel(...sources) });
const withSets = (...sets) => ({ "source_tree.xml": sourceTree(...sets) });

test("one message lists all that a job lacks, each with its place", async () => {
  const message = await refusal(
    { amplification_csv: "soil.csv", minimun_magnitude: 5, truncation_level: undefined },
    {
      ...withSources(
        point("p"),
        point("q", "10 45", "Extended"),
        '<volcanoSource id="v" tectonicRegion="Crust"></volcanoSource>',
      ),
      ...withSets(
        set("x", "slipRateRelative", { a: "1" }),
        set("y", "bGRRelative", { b: "0" }, { applyToSources: "p z71" }),
      ),
      "gmm_tree.xml": tree(gmmSet("Crust", { a: "Mine2030", b: "[BooreEtAl2014]\nregion = 'JPN'" })),
    },
  );
  expect(message).toMatch(/for 9 reasons/);
  for (const pattern of [
    /job.ini, line \d+: amplification_csv asks for site amplification/,
    /no setting minimun_magnitude.*minimum_magnitude/,
    /truncation_level is not set/,
    /sources.xml, line 6: source "v": .*volcanoSource/,
    /source_tree.xml, line 5: .*"slipRateRelative"/,
    /source_tree.xml, line 6: .*source "z71"/,
    /gmm_tree.xml, line 4: .*"Mine2030".*as a function/,
    /parameters "region" of BooreEtAl2014/,
    /region "Extended", of the source "q" \(.*sources.xml, line 5\)/,
  ])
    expect(message).toMatch(pattern);
});

test.each([
  ["a polygon that crosses itself", area("s", "10 45 11 46 11 45 10 46"), /cross/],
  ["swapped coordinates", point("s", "37 -122"), /longitude first/],
  ["a dip of 0", fault("s", 0), /dip/],
  ["an unknown scaling relation", point("s").replace("WC1994", "Mine"), /scaling relation "Mine"/],
  ["an unknown distribution", point("s").replace(GR, "<oddMFD/>"), /oddMFD/],
  [
    "another model of occurrence",
    point("s").replace(" id=", ' tom="NegativeBinomialTOM" id='),
    /NegativeBinomialTOM/,
  ],
])("%s is refused with the file, the line and the source", async (_, source, pattern) => {
  const message = await refusal(
    {},
    withSources(`<!-- ${point("gone")} -->`, point("p").replace("><", ">\n  <"), source),
  );
  expect(message).toMatch(/sources.xml, line 7: source "s": /);
  expect(message).toMatch(pattern);
});

test("a fault that many sources share is told once", async () => {
  const sources = ["a", "b", "c"].map((id) => point(id).replace("WC1994", "Mine"));
  expect(await refusal({}, withSources(...sources))).toMatch(/^[^\n]*source "a".*at 2 more places\.\)$/);
});

test.each([
  [{ calculation_mode: "event_based" }, {}, /event_based is not supported/],
  [
    { area_source_discretization: 0.001 },
    withSources(area("a")),
    /line 9: area_source_discretization is so fine/,
  ],
  [{ rupture_mesh_spacing: 0.001 }, withSources(fault("f")), /rupture_mesh_spacing is so fine/],
  [
    { sites: undefined, region: "0 0, 9 0, 9 9", region_grid_spacing: 0.001 },
    {},
    /Raise region_grid_spacing/,
  ],
  [{ width_of_mfd_bin: 1e-9 }, {}, /width_of_mfd_bin/],
  [{ width_of_mfd_bin: undefined }, {}, /width_of_mfd_bin is not set/],
  [{ sites: "10 45, 10 45" }, {}, /site 10 45 twice/],
  [{ sites: "10 45 2" }, {}, /site with a depth/],
  [{ maximum_distance: "{'Slab': 100}" }, {}, /region "Crust" has no value/],
  [{ intensity_measure_types_and_levels: '{"MMI": [5]}' }, {}, /MMI is not supported/],
  [{ intensity_measure_types_and_levels: '{"SA(40)": [0.1]}' }, {}, /gmm_tree.xml.*SA\(40\)/],
  [{ hazard_maps: true }, {}, /hazard_maps needs probabilities/],
  [{ use_rates: "yes please" }, {}, /true or false/],
  [
    {},
    withSources(`<sourceGroup tectonicRegion="Crust" src_interdep="mutex">${point("p")}</sourceGroup>`),
    /mutually exclusive sources/,
  ],
  [
    {},
    withSources(`<sourceGroup tectonicRegion="Crust" cluster="true">${point("p")}</sourceGroup>`),
    /clusters/,
  ],
  [
    {},
    withSources(point("p"), point("q").replace("</pointGeometry>", "")),
    /sources.xml is not valid XML.*line 5/,
  ],
  [{}, withSets(set("x", "maxMagGRRelative", { down: "-2" })), /source "p".*x = down/],
  [{}, withSets(set("x", "simpleFaultDipAbsolute", { low: "30" })), /source "p".*applyToSources/],
  [
    {},
    withSets(set("x", "bGRRelative", { b: "0" }, { applyToSource: "p" })),
    /"applyToSource" is not known, but "applyToSources" is/,
  ],
  [{}, withSets(set("x", "extendModel", { more: "absent.xml" })), /absent.xml does not exist/],
  [{}, withSets(set("x", "extendModel", { more: "sources.xml" })), /sources.xml twice/],
])("a job with %o is refused by name (%#)", async (settings, files, pattern) => {
  expect(await refusal(settings, files)).toMatch(pattern);
});

test("no setting is in two classes", () => {
  const all = [...HONOURED, ...OF_RISK, ...HARMLESS, ...Object.keys(NOTED), ...REFUSED.keys()];
  expect(new Set(all).size).toBe(all.length);
});

test("a job's paths may leave its folder, but not its zip", async () => {
  const zipped = (settings) => {
    const { "job.ini": ini, ...others } = jobFiles({
      source_model_logic_tree_file: "../source_tree.xml",
      ...settings,
    });
    const members = Object.entries({ "jobs/job.ini": ini, ...others }).map(([name, text]) => [
      name,
      Buffer.from(text),
    ]);
    const path = join(scratchFolder(), "job.zip");
    writeFileSync(path, zipSync(Object.fromEntries(members)));
    return readJob(path);
  };
  expect((await zipped({ gsim_logic_tree_file: "..\\gmm_tree.xml" })).tree.leaves).toBe(2);
  const outside = writeJob().replace("job.ini", "gmm_tree.xml");
  expect((await readJob(writeJob({ gsim_logic_tree_file: outside }))).tree.leaves).toBe(2);
  for (const path of [outside, "../../gmm_tree.xml"])
    await expect(zipped({ gsim_logic_tree_file: path })).rejects.toThrow(/leads out of the zip/);
});
