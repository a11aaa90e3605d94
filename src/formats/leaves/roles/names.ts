// What a heading suggests. A name only ever breaks a tie or backs up what the cells show.

interface Named {
  readonly name: string;
}

/** The names under which a column is the weights, whatever it holds. */
export const WEIGHT_NAMES = ["weight", "weights", "weight (%)", "weight %"];

/** "Run_time (s)" as "run time", and "gmmWeight" as "gmm weight". */
export function wordsOf(name: string): string {
  return name
    .replace(/[([].*?[)\]]/g, " ")
    .replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2")
    .replace(/(\p{L})(\d)/gu, "$1 $2")
    .toLowerCase()
    .replace(/[^\p{L}\d#]+/gu, " ")
    .trim();
}

const named =
  (pattern: RegExp) =>
  ({ name }: Named): boolean =>
    pattern.test(wordsOf(name));

/** A name that can only mean the weight of a whole leaf. */
export const isLeafWeightName = named(
  /^((branch|leaf|path|total|combined|joint|final|overall|product|rlz|reali[sz]ation|lt|logic ?tree|norm|normali[sz]ed) ?)*(weights?|weighting|wts?|wgt|wght|pes[oi]|poids|gewicht|pond[eé]ration)( (total|product|pct|percent|norm|normali[sz]ed))?$/,
);

/** A name that could be a weight's: "gmm_weight", "w1" and "prob", though the last may be an output too. */
export const isWeightLikeName = named(
  /weight|gewicht|\b(w|wts?|wgt|wght|p|pr|probs?|probabilit\p{L}*|pes[oi]|poids|credence|prior|posterior|belief)\b/u,
);

/** The heading of the row labels that pandas, R and polars write, or of a run's number. */
export const isIdName = named(
  /^(|#|x|n|i|nr|no|num|number|id|uid|uuid|idx|index|level 0|unnamed \d+|\d* ?(row|run|job|task|case|leaf|path|rlz|reali[sz]ation|sample|sim|simulation|calc|iter|iteration|trial|draw|branch|slurm job)( ?(id|index|idx|no|nr|num|number|names?|#))?)$/,
);

/** When, where and how long a run ran. */
export const isRunRecordName = named(
  /^((run|wall|cpu|calc|calculation|compute|computation|exec|execution|elapsed|job|start|end|finish) ?(clock )?(time|date|duration|seconds|minutes|hours)|elapsed|time|seconds|secs|timestamp|date|datetime|started|finished|created|(random |rng )?seed|host|host ?name|node|machine|worker|thread|pid|batch|exit ?code|return ?code|(peak |max )?(memory|mem|rss))( (s|sec|secs|seconds|ms|min|minutes|h|hours|mb|gb|at))?$/,
);

export const isRemarkName = named(
  /\b(remarks?|comments?|notes?|description|status|message|warnings?|log|checked|author|analyst|file|filename|folder)$/,
);

/** What tells the outputs of a table in long format apart. */
export const isOutputKeyName = named(
  /^(return ?periods?( (yr|yrs|years))?|rp|imt|iml|poe|intensity measure( type| level)?|(spectral )?period( s)?|variable|output|quantity|measure|metric|statistic|loss type|(site|asset|station) (name|id)|city|location)$/,
);

/** A heading such as "0.05" is a position on a curve. */
export const isNumberName = ({ name }: Named): boolean => /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(name);

/** What a person records about a run, and is neither a choice nor a result. */
export const isBookkeepingName = (column: Named): boolean =>
  isIdName(column) || isRunRecordName(column) || isRemarkName(column);

/** "gmm_factor" is named after "gmm". */
export const isNamedAfter = (column: Named, other: Named): boolean =>
  column.name.length > other.name.length && ` ${wordsOf(column.name)} `.includes(` ${wordsOf(other.name)} `);
