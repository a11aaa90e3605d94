// The losses of a datastore, and the ground-motion fields of a scenario.
import { measureName } from "../../../ground-motion/measure.js";
import type { Hdf5File } from "../../files/hdf5.js";
import { words } from "../../files/xml.js";
import { EventLosses, FieldMeans, MOST_EVENT_LOSSES, runEvents, type RunEvents } from "../event-noise.js";
import type { Gathering } from "../opened-run.js";
import type { OutputColumns } from "../output-columns.js";
import { scanColumns } from "./rates.js";
import { storedSites, type Datastore } from "./stored-hazard.js";

const IN_FULL: Readonly<Record<string, string>> = {
  s: "structural",
  n: "nonstructural",
  c: "contents",
  b: "business_interruption",
};

/** By `loss_id`. A capital is an insured loss. */
const LOSS_TYPES = words(`b c n s occupants occupants_day occupants_night occupants_transit s+n s+c n+c s+n+c
  s+N s+C n+C s+n+C S N reinsurance claim area number residents s+b n+b c+b s+n+b s+c+b n+c+b s+n+c+b
  C B S+N S+C S+B N+C N+B C+B S+N+C S+N+B S+C+B N+C+B S+N+C+B affectedpop injured`).map((type) =>
  type.replace(/\b[sncb]\b/gi, (key) => IN_FULL[key] ?? `${IN_FULL[key.toLowerCase()]}_ins`),
);

const KEYS = ["agg_id", "rlz_id", "loss_id", "return_period"];

/** Gives the loss type and the tags of an aggregate. The whole portfolio comes after all tags. */
function groupNamer({ file, parameters }: Datastore): (aggregate: number, loss: number) => string[] {
  const keys = file.has("agg_keys") ? file.items<string>("agg_keys") : [];
  const lists = parameters.aggregate_by ?? [];
  const count = (tags: readonly string[]): number =>
    lists.length === 1
      ? keys.length
      : tags.reduce((all, tag) => all * (file.shape(`assetcol/tagcol/${tag}`)[0] - 1), 1);
  const tagsOf = lists.flatMap((tags) => Array<readonly string[]>(count(tags)).fill(tags));
  return (aggregate, loss) => [
    LOSS_TYPES[loss] ?? `type ${loss}`,
    ...(keys[aggregate]?.split("\t").map((value, i) => `${tagsOf[aggregate]?.[i] ?? "tag"}=${value}`) ?? []),
  ];
}

function storedEvents(file: Hdf5File, columns: OutputColumns): RunEvents {
  const [id, realization] = ["id", "rlz_id"].map((field) => file.fields("events").indexOf(field));
  const [ids, rows]: number[][] = [[], []];
  const [size] = file.shape("events");
  for (let start = 0; start < size; start += 2 ** 16) {
    for (const event of file.items<ArrayLike<number | bigint>[]>("events", [
      start,
      Math.min(size, start + 2 ** 16),
    ])) {
      const first = (field: number): number => Number(event[field][0] ?? event[field]);
      ids.push(first(id));
      rows.push(columns.rowOf(first(realization)));
    }
  }
  return runEvents(ids, (index) => rows[index], columns.realizations);
}

function gatherAggregates(store: Datastore, { columns, losses }: Gathering): void {
  const { file, parameters } = store;
  const groupOf = groupNamer(store);
  const years = parameters.investigation_time;
  losses.years = parameters.risk_investigation_time ?? years;
  for (const table of ["aggrisk", "aggcurves"].filter((name) => file.has(`${name}/agg_id`))) {
    const states = ["no_damage", ...words(String(file.attribute(table, "limit_states") ?? ""))];
    const [aggregates, ids, types, periods] = KEYS.map((key) =>
      file.has(`${table}/${key}`) ? file.numbers(`${table}/${key}`) : undefined,
    ) as Float64Array[];
    // The whole portfolio first.
    const last = aggregates.reduce((most, id) => Math.max(most, id), 0);
    const order = [...aggregates.keys()].sort(
      (a, b) => Number(aggregates[b] === last) - Number(aggregates[a] === last),
    );
    for (const field of words(String(file.attribute(table, "__pdcolumns__"))).filter(
      (name) => !KEYS.includes(name),
    )) {
      const quantity = field.replace(/^dmg_(\d+)$/, (name, state) => states[state] ?? name);
      const values = file.numbers(`${table}/${field}`);
      for (const i of order)
        losses
          .aggregate(quantity, groupOf(aggregates[i], types[i]), periods?.[i])
          ?.set(columns.rowOf(ids[i]), values[i]);
    }
  }
  const field = ["loss", "losses"].find((name) => file.has(`risk_by_event/${name}`));
  if (!field || losses.aggregates.size === 0 || file.shape(`risk_by_event/${field}`)[0] > MOST_EVENT_LOSSES)
    return;
  const byEvent = new EventLosses(losses, storedEvents(file, columns));
  const groups: string[][] = [];
  scanColumns(
    file,
    "risk_by_event",
    ["agg_id", "loss_id", "event_id", field],
    ([aggregates, types, events, values]) =>
      values.forEach((loss, i) =>
        byEvent.add(
          ((groups[types[i]] ??= [])[aggregates[i]] ??= groupOf(aggregates[i], types[i]).join(":")),
          events[i],
          loss,
        ),
      ),
  );
  byEvent.finish(!years, years && years * (parameters.ses_per_logic_tree_path ?? 1));
}

function gatherAssets({ file, run }: Datastore, { losses }: Gathering): void {
  const hasAverages = file.has("avg_losses-rlzs");
  if (!hasAverages && !file.has("loss_curves-rlzs")) return;
  const at = file.fields("assetcol/array").indexOf("id");
  const assets = file.items<unknown[]>("assetcol/array").map((record) => String(record[at]));
  for (const type of hasAverages ? file.members("avg_losses-rlzs") : []) {
    assets.forEach((asset, index) => {
      const take = losses.asset(type, asset);
      if (!take) return;
      const values = file.numbers(`avg_losses-rlzs/${type}`, [index, index + 1]);
      run.ids.forEach((id, row) => take(row, values[id]));
    });
  }
  if (!file.has("loss_curves-rlzs")) return;
  const types = file.fields("loss_curves-rlzs");
  assets.forEach((asset, index) => {
    type Curve = [losses: number[], poes: number[]];
    const read = (count: number): Curve[][] =>
      file
        .items<(Curve | [Curve])[]>("loss_curves-rlzs", [index, index + 1], [0, count])
        .map((byType) =>
          byType.map((curve) => (curve.length === 1 ? curve[0] : curve).map((list) => list.flat()) as Curve),
        );
    const points = read(1)[0].map(([values], type) =>
      values.map((loss) => losses.curvePoint(types[type], asset, loss)),
    );
    if (!points.flat().some(Boolean)) return;
    const curves = read(run.ids.length);
    points.forEach((own, type) =>
      own.forEach((column, i) => {
        // A shorter curve is padded, and an asset of no value has one point several times.
        if (own.indexOf(column) === i) run.ids.forEach((id, row) => column?.set(row, curves[id][type][1][i]));
      }),
    );
  });
}

function gatherFields({ file }: Datastore, { columns, losses }: Gathering): void {
  const measures = words(String(file.attribute("gmf_data", "imts"))).map(measureName);
  const fields = words(String(file.attribute("gmf_data", "__pdcolumns__"))).slice(2, 2 + measures.length);
  const bySite = new Map(
    storedSites(file).map(([site, suffix]) => [
      site,
      measures.map((name) => losses.meanMotion(name, suffix)),
    ]),
  );
  const means = new FieldMeans(storedEvents(file, columns));
  scanColumns(file, "gmf_data", ["sid", "eid", ...fields], ([sites, events, ...motions]) =>
    sites.forEach((site, i) =>
      bySite.get(site)?.forEach((column, m) => means.add(column, events[i], motions[m][i])),
    ),
  );
  means.finish();
}

export function gatherLosses(store: Datastore, into: Gathering): void {
  const { file, parameters, run } = store;
  if (parameters.calculation_mode === "scenario" && file.has("gmf_data/sid"))
    return gatherFields(store, into);
  if (parameters.collect_rlzs && run.ids.length > 1 && file.has("aggrisk"))
    return void into.cures.push(
      "The run collected its realizations' losses into one. Run the job with collect_rlzs = false.",
    );
  if (file.has("aggrisk")) gatherAggregates(store, into);
  gatherAssets(store, into);
}
