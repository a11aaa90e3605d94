import { checkNumber } from "../../core/checks.js";
import { withReport, type Report } from "../../core/display.js";
import { InputError } from "../../core/errors.js";
import { formatCount, formatNumber } from "../../core/text.js";
import { sum } from "../../stats/sum.js";
import { treeLabeller } from "../../tree/labels.js";
import { eventSets } from "../events/event-sets.js";
import { poissonName } from "../events/poisson-sources.js";
import type { SimulatedEarthquake } from "../events/types.js";
import { groundMotionFields } from "../portfolio/shaking.js";
import { accountCount, ledger } from "../run/ledger.js";
import type { Plan } from "../run/plan.js";
import { treeOf, type SimulationChoices } from "../tree.js";
import { accountFor, type LossView } from "./annual-losses.js";

export interface YearEvent extends SimulatedEarthquake {
  /** The fault's name, "Background" or "Aftershock". */
  readonly source: string;
  /** Of each asset of the portfolio, in its own measure. G. */
  readonly shaking: Float64Array;
  readonly groundUp: number;
  /** What it would cost if every building were undamaged. */
  readonly ifUndamaged: number;
  /** The payouts of the claims that it opens, if a policy was named. */
  readonly gross?: number;
}

/** One simulated year of one leaf, event by event. */
export interface SimulatedYear {
  readonly year: number;
  readonly leaf: SimulationChoices;
  readonly events: readonly YearEvent[];
}

/** The earthquake that would cost undamaged buildings most. */
export function costliestOf({ year, events }: SimulatedYear): YearEvent {
  if (events.length === 0) throw new InputError(`Year ${year} has no earthquakes. Choose one with a loss.`);
  return events.reduce((a, b) => (b.ifUndamaged > a.ifUndamaged ? b : a));
}

const EVENTS_SHOWN = 10;

function yearReport({ year, leaf, events }: SimulatedYear, { branches }: Plan): Report {
  const costliest = events.toSorted((a, b) => b.ifUndamaged - a.ifUndamaged).slice(0, EVENTS_SHOWN);
  const isGross = events[0]?.gross !== undefined;
  const losses = (some: readonly YearEvent[]): string[] =>
    (["ifUndamaged", "groundUp", "gross"] as const)
      .slice(0, isGross ? 3 : 2)
      .map((key) => formatNumber(sum(some.map((event) => event[key] ?? 0)) / 1e6, 3));
  const others = events.filter((event) => !costliest.includes(event));
  return {
    title: `Simulated year ${formatCount(year)}: ${events.length} earthquakes, with losses in millions`,
    columns: [
      "Source",
      "Day",
      "Magnitude",
      "Peak shaking (g)",
      "If undamaged",
      "Ground-up",
      ...(isGross ? ["Gross"] : []),
    ],
    rows: [
      ...events
        .filter((event) => costliest.includes(event))
        .map((event) => [
          event.source,
          event.day.toFixed(2),
          event.magnitude.toFixed(1),
          event.shaking.reduce((a, b) => Math.max(a, b)).toFixed(2),
          ...losses([event]),
        ]),
      ...(others.length > 0 ? [[`${others.length} others`, "", "", "", ...losses(others)]] : []),
      ["The year", "", "", "", ...losses(events)],
    ],
    notes: [`${treeLabeller(treeOf(branches, true)).leaf(leaf)}.`],
  };
}

/** Simulates the year again, as only its totals were kept. */
export function yearOf(
  given: Plan,
  year: number,
  leaf: SimulationChoices,
  view: Omit<LossView, "basis">,
): SimulatedYear {
  checkNumber("The year's number", year, { whole: true, atLeast: 0, below: given.years });
  const plan: Plan = { ...given, branches: { ...given.branches, accumulation: ["off", "on"] } };
  const [earthquakes] = eventSets(plan, [leaf])(year);
  const shake = groundMotionFields(plan.sources, plan.exposure);
  const fields = earthquakes.map((event) => shake(event, new Float64Array(plan.exposure.sites.length)));
  const book = ledger(plan)({ hours: earthquakes.map(({ day }) => 24 * day), fields });
  const groundUpView = { group: view.group };
  const accounts = [
    accountFor(plan, leaf, groundUpView),
    accountFor(plan, { ...leaf, accumulation: "off" }, groundUpView),
    accountFor(plan, leaf, view),
  ];
  const events = earthquakes.map((event, i): YearEvent => {
    const [groundUp, ifUndamaged, gross] = accounts.map((account) => book[i * accountCount(plan) + account]);
    const offFault = event.generation > 0 ? "Aftershock" : "Background";
    return {
      ...event,
      source:
        event.poissonSource !== undefined
          ? poissonName(plan.sources, event.poissonSource)
          : event.fault === undefined
            ? offFault
            : plan.sources.faults[event.fault].name,
      shaking: Float64Array.from(plan.exposure.siteOf, (site) => Math.exp(fields[i][site])),
      groundUp,
      ifUndamaged,
      ...(view.policy !== undefined && { gross }),
    };
  });
  const result = { year, leaf, events };
  return withReport(result, () => yearReport(result, plan));
}
