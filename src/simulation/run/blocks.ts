// Years in independent blocks. Each year has its own random stream, so a block is the same wherever it runs.
import { eventSets } from "../events/event-sets.js";
import type { SimulatedEarthquake } from "../events/types.js";
import { groundMotionFields } from "../portfolio/shaking.js";
import { accountCount, ledger } from "./ledger.js";
import { yearPicker } from "./pick-years.js";
import { eventChoicesOf, type Plan } from "./plan.js";

const BLOCK_YEARS = { plain: 500, importance: 12_500 };

export interface Block {
  readonly firstYear: number;
  readonly years: number;
}

/** Most leaves have the same earthquakes in most years, so each different outcome is kept once. */
export interface BlockLosses {
  /** The outcome of a year under a set of event choices, at `set × years + year`, counting the kept years. */
  readonly outcomeOf: Uint16Array | Int32Array;
  /** An outcome's total loss and its largest event's, at `account × outcomes + outcome`. */
  readonly aggregate: Float32Array;
  readonly occurrence: Float32Array;
  /** With importance sampling: the numbers of the years that were kept, and their weights, laid out as `outcomeOf`. */
  readonly kept?: Int32Array;
  readonly weights?: Float64Array;
}

export function blocksOf({ years, sampling = "plain" }: Pick<Plan, "years" | "sampling">): Block[] {
  const size = BLOCK_YEARS[sampling];
  return Array.from({ length: Math.ceil(years / size) }, (_, i) => ({
    firstYear: i * size,
    years: Math.min(size, years - i * size),
  }));
}

function byAccount(outcomes: readonly Float64Array[], first: number, accounts: number): Float32Array {
  const table = new Float32Array(accounts * outcomes.length);
  outcomes.forEach((losses, outcome) => {
    for (let i = 0; i < accounts; i++) table[i * outcomes.length + outcome] = losses[first + i];
  });
  return table;
}

/** What a thread runs: it sets up once, and gives the function of a block. */
export default function blockSimulator(plan: Plan): (block: Block) => BlockLosses {
  const choices = eventChoicesOf(plan);
  const eventsIn = eventSets(plan, choices);
  const shake = groundMotionFields(plan.sources, plan.exposure);
  const pick = plan.sampling === "importance" ? yearPicker(plan) : undefined;
  const bookOf = ledger(plan);
  const accounts = accountCount(plan);
  // Fields are written over from year to year.
  const buffers: Float64Array[] = [];

  const outcomeIn = (
    events: readonly SimulatedEarthquake[],
    shaken: Map<object, Float64Array>,
  ): Float64Array => {
    const fields = events.map((event) => {
      const field =
        shaken.get(event) ??
        shake(event, (buffers[shaken.size] ??= new Float64Array(plan.exposure.sites.length)));
      shaken.set(event, field);
      return field;
    });
    const book = bookOf({ hours: events.map(({ day }) => 24 * day), fields });
    const totalsAndLargest = new Float64Array(2 * accounts);
    for (let at = 0; at < book.length;) {
      for (let account = 0; account < accounts; account++, at++) {
        totalsAndLargest[account] += book[at];
        if (book[at] > totalsAndLargest[accounts + account]) totalsAndLargest[accounts + account] = book[at];
      }
    }
    return totalsAndLargest;
  };

  return ({ firstYear, years: drawn }) => {
    const picked = pick?.(firstYear, drawn);
    const years = picked?.kept.length ?? drawn;
    const outcomeOf = new (choices.length * years < 2 ** 16 ? Uint16Array : Int32Array)(
      choices.length * years,
    );
    // Outcome 0 is a year without earthquakes.
    const outcomes: Float64Array[] = [new Float64Array(2 * accounts)];
    for (let year = 0; year < years; year++) {
      const shaken = new Map<object, Float64Array>();
      eventsIn(picked?.kept[year] ?? firstYear + year).forEach((events, set, lists) => {
        if (events.length === 0) return;
        const first = lists.indexOf(events);
        outcomeOf[set * years + year] =
          first < set ? outcomeOf[first * years + year] : outcomes.push(outcomeIn(events, shaken)) - 1;
      });
    }
    return {
      outcomeOf,
      aggregate: byAccount(outcomes, 0, accounts),
      occurrence: byAccount(outcomes, accounts, accounts),
      ...picked,
    };
  };
}
