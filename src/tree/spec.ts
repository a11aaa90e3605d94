/** Names and weights. Objects put names like "10" and "2" in numeric order; the arrays keep yours. */
export type BranchesSpec =
  | Readonly<Record<string, number>>
  | readonly (readonly [name: string, weight: number])[]
  | readonly { readonly name: string; readonly weight: number; readonly label?: string }[];

/** Branches that exist only where each level in `when` takes (one of) the named branches. */
export interface BranchSetSpec {
  readonly when: Readonly<Record<string, string | readonly string[]>>;
  readonly branches: BranchesSpec;
}

/** A level that always takes the same branch as an earlier one. */
export interface TiedSpec {
  readonly tiedTo: string;
}

export type LevelSpec = BranchesSpec | BranchSetSpec | readonly BranchSetSpec[] | TiedSpec;

export type TreeSpec = Readonly<Record<string, LevelSpec>>;

export type BranchNames<B> = B extends readonly (infer Item)[]
  ? Item extends readonly [infer Name extends string, number]
    ? Name
    : Item extends { readonly name: infer Name extends string }
      ? Name
      : never
  : `${keyof B & (string | number)}`;

/** In a tree that a program builds, the names are not known, and following a tie would never end. */
export type ChoiceOf<S, L> = L extends { readonly tiedTo: infer Parent extends keyof S & string }
  ? string extends Parent
    ? string | undefined
    : ChoiceOf<S, S[Parent]>
  : L extends { readonly branches: infer B extends object }
    ? BranchNames<B> | undefined
    : L extends readonly { readonly branches: infer B }[]
      ? BranchNames<B> | undefined
      : BranchNames<L>;

/** The leaves of the tree that `S` describes. */
export type ChoicesOf<S extends TreeSpec> = {
  readonly [Name in keyof S]: Extract<ChoiceOf<S, S[Name]>, string | undefined>;
};
