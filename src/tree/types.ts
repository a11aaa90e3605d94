/** A leaf: the branch chosen at each level. A level that is absent from the leaf is undefined. */
export type Choices = Readonly<Record<string, string | undefined>>;

/** The names of the levels of a tree whose leaves are `C`. */
export type LevelName<C extends Choices> = keyof C & string;

/** Stands for "no branch" where branches are given by their index. */
export const ABSENT = -1;

export interface Branch {
  readonly name: string;
  /** What tables and figures call it; the default is its name. */
  readonly label?: string;
  /** In a conditional level, its weight in the first set that offers it. */
  readonly weight: number;
}

/** Holds when the earlier level at index `level` takes one of `branches`. */
export interface BranchCondition {
  readonly level: number;
  readonly branches: readonly number[];
}

/** The branches that a level offers where all of `when` hold: their indices, and weights that sum to 1. */
export interface BranchSet {
  readonly when: readonly BranchCondition[];
  readonly branches: readonly number[];
  readonly weights: readonly number[];
}

export interface TreeLevel<Name extends string = string> {
  readonly name: Name;
  /** What tables and figures call it; the default is its name. */
  readonly label?: string;
  readonly branches: readonly Branch[];
  /**
   * The first set whose conditions hold applies; where none does, the level is absent from the leaf.
   * A plain level has one set, with no conditions.
   */
  readonly sets: readonly BranchSet[];
}

/** Levels of weighted branches. Plain data, so it passes to other threads as it is. */
export interface LogicTree<C extends Choices = Choices> {
  readonly levels: readonly TreeLevel[];
  /** The number of leaves: exact up to 2^53, and the nearest number beyond. */
  readonly leaves: number;
  /** Never set. It carries the type of a leaf: `Leaf<typeof tree>`. */
  readonly leafType?: C;
}

/** The type of one leaf of a tree. */
export type Leaf<T extends LogicTree> = NonNullable<T["leafType"]>;
