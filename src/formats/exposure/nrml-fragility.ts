import { checkNumber } from "../../core/checks.js";
import { listNames } from "../../core/errors.js";
import { measureName } from "../../ground-motion/measure.js";
import type { FragilityModel, Vulnerability, VulnerabilityCurve } from "../../risk/types.js";
import { sum } from "../../stats/sum.js";
import { unknownNameNotes } from "../files/xml-names.js";
import { words, type Element } from "../files/xml.js";
import { VULNERABILITY_NAMES } from "../openquake/nrml-names.js";
import { fractionsOf, intensitiesOf } from "./nrml-vulnerability.js";

/** Repair cost over replacement cost in each damage state: by name, or in the file's order. */
export type DamageLossRatios = Readonly<Record<string, number>> | readonly number[];

interface State {
  readonly name: string;
  readonly lossRatio: number;
}

/** An NRML 0.5 fragility model, by taxonomy. It gives damage, and `lossRatios` turn that into loss. */
export function nrmlFragilities(
  model: Element,
  lossRatios: DamageLossRatios | undefined,
  notes: string[],
): [string, Vulnerability][] {
  notes.push(...unknownNameNotes(model, VULNERABILITY_NAMES));
  const list = model.child("limitStates");
  const names = words(list.text);
  const ratios = new Map(
    Array.isArray(lossRatios)
      ? lossRatios.map((ratio, i) => [names[i], ratio])
      : Object.entries(lossRatios ?? {}),
  );
  if (ratios.size !== names.length || names.length === 0 || !names.every((name) => ratios.has(name))) {
    throw list.error(
      `a fragility model gives damage and not loss. Set the option "lossRatios" to one for each of ${listNames(names)}.`,
    );
  }
  const states = names.map((name) => ({
    name,
    lossRatio: checkNumber(`The loss ratio of "${name}"`, ratios.get(name), { atLeast: 0, atMost: 1 }),
  }));
  if (model.children("ffs").length > 0)
    throw model.error("this is NRML 0.4. Convert it with `oq upgrade_nrml`.");
  const functions = model.children("fragilityFunction");
  const isContinuous = (element: Element): boolean => element.attribute("format") === "continuous";
  if (
    functions.some(
      (element) => isContinuous(element) && Object.keys(element.child("imls").attributes).length > 1,
    )
  ) {
    notes.push(
      "Continuous fragility curves are used whole: noDamageLimit, minIML and maxIML are not applied.",
    );
  }
  return functions.map((element) => [
    element.attribute("id"),
    (isContinuous(element) ? lognormal : tabulated)(element, states),
  ]);
}

function forState(element: Element, child: string, state: string): Element {
  const found = element.children(child).find((each) => each.attribute("ls") === state);
  if (!found) throw element.error(`it has no <${child}> for the limit state "${state}". Add one.`);
  return found;
}

/** The file has the mean and the standard deviation of the intensity itself, not of its logarithm. */
function lognormal(element: Element, states: readonly State[]): FragilityModel {
  return {
    measure: measureName(element.child("imls").attribute("imt")),
    states: states.map((state) => {
      const parameters = forState(element, "params", state.name);
      const [mean, sd] = ["mean", "stddev"].map((name) => parameters.number(name, { above: 0 }));
      const spread = 1 + (sd / mean) ** 2;
      return { ...state, median: mean / Math.sqrt(spread), dispersion: Math.sqrt(Math.log(spread)) };
    }),
  };
}

/** Loss is linear in the probabilities, so interpolating it is the same as interpolating them. */
function tabulated(element: Element, states: readonly State[]): VulnerabilityCurve {
  const levels = element.child("imls");
  const { measure, intensities } = intensitiesOf(levels);
  const steps = states.map(({ name, lossRatio }, i) =>
    fractionsOf(forState(element, "poes", name), intensities).map(
      (poe) => poe * (lossRatio - (states[i - 1]?.lossRatio ?? 0)),
    ),
  );
  const lossRatios = intensities.map((_, i) => sum(steps.map((step) => step[i])));
  const limit =
    levels.attributes.noDamageLimit === undefined ? 0 : levels.number("noDamageLimit", { atLeast: 0 });
  if (limit === 0 || limit === intensities[0]) return { measure, intensities, lossRatios };

  // There is no damage below the limit. From a limit under the first level, damage rises from 0.
  const next = intensities.findIndex((intensity) => intensity > limit);
  if (next < 0) return { measure, intensities: [limit], lossRatios: lossRatios.slice(-1) };
  const share = (limit - intensities[next - 1]) / (intensities[next] - intensities[next - 1]);
  const atLimit = next === 0 ? 0 : lossRatios[next - 1] + share * (lossRatios[next] - lossRatios[next - 1]);
  return {
    measure,
    intensities: [limit, ...intensities.slice(next)],
    lossRatios: [atLimit, ...lossRatios.slice(next)],
  };
}
