export type { ReadPortfolioOptions, TaggedAsset } from "./exposure/assets.js";
export type { DamageLossRatios } from "./exposure/nrml-fragility.js";
export { readPortfolio } from "./exposure/portfolio.js";
export { readVulnerability, type ReadVulnerabilityOptions } from "./exposure/vulnerability.js";
export { readInversionData, type InversionFiles } from "./inversion/read-data.js";
export { leavesFromFrame, leavesToArquero, leavesToColumns } from "./leaves/frames.js";
export type { LeafColumnOptions } from "./leaves/from-table.js";
export { readLeaves, type ReadLeavesOptions } from "./leaves/read-leaves.js";
export { writeLeaves } from "./leaves/write-leaves.js";
export type { WithNotes } from "./notes.js";
export {
  oasisExceedance,
  type OasisExceedance,
  type OasisExceedanceRow,
  type OasisLossMoments,
} from "./oasis/exceedance.js";
export {
  readOasisLosses,
  type OasisLosses,
  type OasisPeriodLoss,
  type ReadOasisOptions,
} from "./oasis/losses.js";
export type { JobMode } from "./openquake/job/check-settings.js";
export type { MeasureLevels } from "./openquake/job/hazard-settings.js";
export type { JobGmmOptions } from "./openquake/job/job-gmms.js";
export type { OpenQuakeJob, OpenQuakeJobModel, ReadJobOptions } from "./openquake/job/load-job.js";
export { readJob } from "./openquake/job/read-job.js";
export type { SourceFunction } from "./openquake/job/source-functions.js";
export type { ReadOpenQuakeOptions } from "./openquake/read-run.js";
export {
  openQuakeSummary,
  type EventNoise,
  type OpenQuakeOutputSummary,
  type OpenQuakeSummary,
  type OpenQuakeSummaryOptions,
} from "./openquake/summary.js";
export { readSample, type ReadSampleOptions } from "./samples/read-sample.js";
export { writeJob, type WriteJobOptions, type WrittenJob } from "./openquake/write-job.js";
export { readSolutionTree, type SolutionTree } from "./opensha/solution-tree.js";
export { readFaultSections, readRuptureSet, writeRuptureSet } from "./opensha/solution.js";
export { readCatalogue, type ReadCatalogueOptions } from "./post-event/catalogue.js";
export { readObservations } from "./post-event/observations.js";
export { saveFigure, type SaveFigureOptions } from "./publish/save-figure.js";
export { saveTable, type SaveTableOptions } from "./publish/save-table.js";
export { readEarthquakes } from "./sequences/earthquakes.js";
export { readStateFragilities, type ReadStateFragilitiesOptions } from "./sequences/state-fragility.js";
export type { DecimalMark } from "./table/numbers.js";
export type { TableFileOptions } from "./table/table.js";
export { readTree, type ReadTreeOptions } from "./trees/read-tree.js";
export { writeTree, type TrimmedTreeToWrite, type WriteTreeOptions } from "./trees/write-tree.js";
