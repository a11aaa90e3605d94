import { InputError, listNames } from "../../core/errors.js";
import { sum } from "../../stats/sum.js";
import type { Input } from "../files/read-input.js";
import { parseTable } from "../table/read-table.js";
import { tableNotes } from "../table/unused.js";
import { MOST_ROUNDING } from "../weights.js";

/** A vulnerability function, and the share of a taxonomy's buildings that follow it. */
export interface ClassShare {
  readonly buildingClass: string;
  readonly share: number;
}

const FUNCTION = ["risk_id", "conversion"];
/** The other columns that OpenQuake maps by. */
const QUALIFIERS = ["country", "peril", "loss_type"];

/** OpenQuake's table from the exposure's taxonomies to the names of vulnerability functions. */
export async function parseTaxonomyMapping(
  input: Input,
  notes: string[] = [],
): Promise<Map<string, ClassShare[]>> {
  const table = await parseTable(input, { expect: ["taxonomy"] });
  const [taxonomies, classes] = [table.texts("taxonomy"), table.texts(FUNCTION)];
  const shares = table.has("weight") ? table.numbers("weight", { atLeast: 0 }) : undefined;
  const others = QUALIFIERS.filter((name) =>
    table.optionalTexts(name).some((text) => !["*", "?", "groundshaking", undefined].includes(text)),
  );
  notes.push(...tableNotes(table));
  if (others.length > 0)
    throw new InputError(
      `${input.source} maps by ${listNames(others)}, which is not supported. Map by taxonomy alone.`,
    );

  const mapping = new Map(taxonomies.map((taxonomy): [string, ClassShare[]] => [taxonomy, []]));
  taxonomies.forEach((taxonomy, row) =>
    mapping.get(taxonomy)?.push({ buildingClass: classes[row], share: shares?.[row] ?? 1 }),
  );
  for (const [taxonomy, parts] of mapping) {
    const total = sum(parts.map(({ share }) => share));
    if (Math.abs(total - 1) > MOST_ROUNDING)
      throw table.error(taxonomies.indexOf(taxonomy), `the weights of "${taxonomy}" sum to ${total}, not 1.`);
    mapping.set(
      taxonomy,
      parts.map(({ buildingClass, share }) => ({ buildingClass, share: share / total })),
    );
  }
  return mapping;
}
