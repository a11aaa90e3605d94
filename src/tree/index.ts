export { asModel } from "./as-model.js";
export {
  batchModel,
  type BatchPart,
  type ModelBatching,
  type OutputColumns,
  type OutputDescriptions,
  type TreeModel,
} from "./batch-model.js";
export type { InMemoryOptions } from "./evaluate-in-memory.js";
export {
  evaluate,
  submitEvaluation,
  type EvaluateOptions,
  type SubmitEvaluationOptions,
} from "./evaluate.js";
export { fixLevels, type DroppedBranches } from "./fix-levels.js";
export type { RunFolderOptions, SlurmSubmission } from "./folder/evaluate-folder.js";
export type { OpenRunOptions } from "./folder/open-run.js";
export type { Labelled, LevelLabels, TreeLabels } from "./labels.js";
export type { LeafSampling, LeafTable, LeafTableKind, LeafTableOutput } from "./leaf-table.js";
export type { LeafRows } from "./leaves.js";
export { leafCount, listLeaves } from "./listing.js";
export { logicTree, type LogicTreeOptions } from "./logic-tree.js";
export { programModel, type ProgramModelOptions } from "./program-model.js";
export { EvaluationError } from "./results.js";
export { sampleLeaves, type SampleLeavesOptions } from "./sample.js";
export type {
  BranchNames,
  BranchSetSpec,
  BranchesSpec,
  ChoiceOf,
  ChoicesOf,
  LevelSpec,
  TiedSpec,
  TreeSpec,
} from "./spec.js";
export {
  stages,
  type LeafFunction,
  type ModelStage,
  type OutputValues,
  type StageBuilder,
  type StageValues,
  type StagedModel,
} from "./stages.js";
export type { CaseTree, TermCases } from "./sum/cases.js";
export type { DrawingOptions } from "./sum/drawn-statistics.js";
export { evaluateSum, type EvaluateSumOptions } from "./sum/evaluate-sum.js";
export type {
  AnyLeafTable,
  LevelGroupings,
  SumParts,
  SummedOutput,
  SummedTable,
} from "./sum/summed-table.js";
export type { OutputDefinition, OutputFormula, SumTerm } from "./sum/terms.js";
export {
  summary,
  type OutputSummary,
  type Summary,
  type SummaryOptions,
  type SummaryStatistics,
} from "./summary.js";
export type {
  Branch,
  BranchCondition,
  BranchSet,
  Choices,
  Leaf,
  LevelName,
  LogicTree,
  TreeLevel,
} from "./types.js";
export { labelOf, withLabels, type OutputLabel, type TableLabels } from "./with-labels.js";
export { withLevels } from "./with-levels.js";
