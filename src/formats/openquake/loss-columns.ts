// The loss outputs of a run, whether they come from its exports or its datastore.
import { measureUnit } from "../../hazard/output-names.js";
import type { Column, OutputColumns } from "./output-columns.js";

const LABELS = new Map([
  ["loss", "Loss"],
  ["loss_aep", "Yearly total loss"],
  ["loss_oep", "Yearly largest loss"],
]);

/** Only the files by realization spell it "occupants_avg". */
export const lossType = (text: string): string =>
  text
    .normalize("NFKC")
    .toLowerCase()
    .replace(/\.$/, "")
    .replace(/^occupants_avg$/, "occupants");

/** An aggregate that is a loss, and so is made of the losses of events. */
export interface LossOutput {
  readonly column: Column;
  /** Its loss type and tags, as its name has them. */
  readonly group: string;
  readonly period?: number;
}

export class LossColumns {
  /** Of the aggregate losses: the risk investigation time. */
  years?: number;
  readonly aggregates = new Map<string, LossOutput>();
  readonly #totals = new Map<string, Column | undefined>();

  /** `addsAssets` is for a run that has no total loss of its own. */
  constructor(
    private readonly columns: OutputColumns,
    private readonly addsAssets: boolean,
  ) {}

  /** `group` is the loss type and then each tag, as in "district=north". */
  aggregate(field: string, group: readonly string[], period?: number): Column | undefined {
    const quantity = field.replace(/^losses/, "loss");
    const name = [quantity, ...group, ...(period ? [`rp=${period}`] : [])].join(":");
    const column = this.columns.column(name, () => {
      const label = `${LABELS.get(quantity) ?? quantity} (${group.join(", ")})`;
      const mean = this.years && quantity === "loss" ? `${label}, mean over ${this.years} yr` : label;
      if (!period) return { kind: "total", label: mean, blank: 0 };
      const point = { curve: label, axis: "Return period (years)", x: period };
      const gap = "the run simulated fewer years for each realization than that return period.";
      return { kind: "loss curve", label: `${label} at ${period} years`, point, blank: 0, gap };
    });
    if (column && LABELS.has(quantity) && !this.aggregates.has(name))
      this.aggregates.set(name, { column, group: group.join(":"), period });
    return column;
  }

  /** Takes each realization's average loss of one asset. Undefined if nothing that is wanted depends on it. */
  asset(type: string, id: string): ((row: number, loss: number) => void) | undefined {
    if (this.addsAssets && !this.#totals.has(type)) {
      const label = `Average loss (${type}) of all assets`;
      const total = this.columns.column(`avg_loss:${type}`, () => ({ kind: "total", label }));
      this.#totals.set(type, total);
      total?.values.fill(0);
    }
    const total = this.#totals.get(type);
    const column = this.columns.column(`avg_loss:${type}:asset=${id}`, () => ({
      kind: "asset",
      label: `Average loss (${type}) of asset ${id}`,
    }));
    if (!column && !total) return undefined;
    return (row, loss) => {
      column?.set(row, loss);
      if (total) total.values[row] += loss;
    };
  }

  /** The probability that an asset's loss exceeds `loss`, which has the six figures of OpenQuake's exports. */
  curvePoint(type: string, id: string, loss: number): Column | undefined {
    const x = Number(loss.toPrecision(6));
    return this.columns.column(`loss_poe:${type}:asset=${id}:loss=${x}`, () => ({
      kind: "asset curve",
      label: `Probability that the loss (${type}) of asset ${id} exceeds ${x}`,
      point: { curve: `Probability of exceeding a loss (${type}) of asset ${id}`, axis: "Loss", x },
    }));
  }

  /** The loss of an asset that is exceeded with a probability. */
  mapValue(type: string, id: string, poe: number): Column | undefined {
    return this.columns.column(`loss:${type}:asset=${id}:poe=${poe}`, () => ({
      kind: "asset",
      label: `Loss (${type}) of asset ${id} exceeded with probability ${poe}`,
    }));
  }

  /** A scenario's motion at a site, averaged over a realization's fields. */
  meanMotion(measure: string, site: string): Column | undefined {
    const [unit, where] = [measureUnit(measure), site ? ` at ${site.slice(1)}` : ""];
    return this.columns.column(`gmv:${measure}${site}`, () => ({
      ...{ kind: "map", label: `Mean ${measure} of the scenario${where}`, blank: 0 },
      ...(unit && { unit }),
    }));
  }
}
