import { withDisplay } from "./display.js";
import { escapeHtml } from "./text.js";

// A notebook and a model's own module may each have a copy of the library, and both cite into one list.
const cited = ((globalThis as Record<symbol, unknown>)[Symbol.for("quaketree.cited")] ??=
  new Set()) as Set<string>;

/** Records the publications behind a model or method. Call it when that is used, and not when its module loads. */
export function cite(...publications: readonly string[]): void {
  for (const publication of publications) cited.add(publication);
}

/** "Kagan (2002)" of "Kagan (2002), Geophysical Journal International". */
const authorsAndYear = (publication: string): string => /^.*?\(\d{4}\w?\)/.exec(publication)?.[0] ?? "";

/**
 * The publications behind the models and methods that this notebook or program has used so far, in alphabetical
 * order, with any `others` of your own. It displays as a list of references.
 *
 * @example
 * references("Cornell (1968), Bulletin of the Seismological Society of America 58(5)");
 */
export function references(...others: readonly string[]): string[] {
  const all = [...new Set([...cited, ...others].map((each) => String(each).replace(/\.$/, "")))];
  const hasFullerForm = (each: string): boolean =>
    each === authorsAndYear(each) && all.some((other) => other !== each && other.startsWith(each));
  const list = all.filter((each) => !hasFullerForm(each)).sort(new Intl.Collator("en").compare);
  return withDisplay(list, () => ({
    "text/plain": list.map((each) => `${each}.`).join("\n") || "No published model has been used yet.",
    ...(list.length > 0 && {
      "text/html": `<ul class="quaketree-references">${list.map((each) => `<li>${escapeHtml(each)}.</li>`).join("")}</ul>`,
    }),
  }));
}

/** Both trimming and the loss curve come from it. */
export const PORTER_MILNER_FIELD =
  "Porter, Milner and Field (2024), Earthquake Spectra, doi:10.1177/87552930241280401";
