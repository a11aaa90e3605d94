import type { LeafTableOutput } from "../../tree/leaf-table.js";
import type { LogicTree } from "../../tree/types.js";
import { beforeLabels } from "../../tree/with-labels.js";
import type { JobFile } from "./job/files.js";

/** What is known of an OpenQuake run beyond its leaf table. */
export interface RunOrigin {
  /** The jobs that were found and that fit the run. */
  readonly jobs: readonly JobFile[];
  /** The run's settings as far as its results show them, written as in a job.ini. `-p` may have set any of them. */
  readonly settings: Readonly<Record<string, string>>;
  /** The sets that the run had in another form than their files have. */
  readonly altered: readonly AlteredSet[];
  /** The investigation time. */
  readonly years?: number;
  /** The hazard curves behind the table's maps, where they are not among its outputs. */
  readonly curves: Readonly<Record<string, LeafTableOutput>>;
}

export interface AlteredSet {
  readonly name: string;
  /** Of a ground-motion set with one branch in the run, which a job's settings can explain. */
  readonly isCollapsed: boolean;
}

export const runOrigins = new WeakMap<LogicTree, RunOrigin>();

export const originOf = (tree: LogicTree): RunOrigin | undefined => runOrigins.get(beforeLabels(tree));
