import type { RunOptions } from "../../run/work.js";
import type { HazardColumns, RunCurve } from "./hazard-columns.js";
import type { LossColumns } from "./loss-columns.js";
import type { OutputColumns } from "./output-columns.js";
import type { Realizations } from "./realizations.js";
import type { RunOrigin } from "./run-origin.js";

/** Where a run's results are gathered. */
export interface Gathering {
  readonly columns: OutputColumns;
  readonly hazard: HazardColumns;
  readonly losses: LossColumns;
  readonly notes: string[];
  /** Notes that say how to get results that the run has not given by realization. */
  readonly cures: string[];
}

/** A run's exports or its datastore. */
export interface OpenedRun extends Pick<RunOrigin, "jobs" | "altered"> {
  readonly source: string;
  readonly run: Realizations;
  readonly hasSpectra: boolean;
  readonly hasAggregates: boolean;
  /** Whether its results are made of simulated events. */
  readonly hasEvents: boolean;
  /** Gives the number of stochastic event sets, if its hazard curves were counted in those. */
  gather(into: Gathering, options: RunOptions): Promise<number | undefined>;
  settings(curves: ReadonlyMap<string, RunCurve>): Promise<RunOrigin["settings"]>;
  close(): void;
}
