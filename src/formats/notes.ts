import { withReport, type Report } from "../core/display.js";

/** A result of reading, with what was assumed or mended on the way. */
export type WithNotes<T> = T & { readonly notes: readonly string[] };

/** Adds `notes` to a value and to its display. They are hidden from JSON, spreading and comparison. */
export function withNotes<T extends object>(
  value: T,
  notes: readonly string[],
  report: () => Report,
): WithNotes<T> {
  // In a record by name, an entry may itself be called "notes".
  if (!Object.keys(value).includes("notes"))
    Object.defineProperty(value, "notes", { value: notes, configurable: true });
  return withReport(value as WithNotes<T>, () => ({ ...report(), notes }));
}

/** As `withNotes`, for a list or a record that is displayed as it is unless there is something to note. */
export function withAnyNotes<T extends object>(
  value: T,
  notes: readonly string[],
  title: string,
): WithNotes<T> {
  if (notes.length > 0) return withNotes(value, notes, () => ({ title, columns: [], rows: [] }));
  return (
    "notes" in value ? value : Object.defineProperty(value, "notes", { value: notes, configurable: true })
  ) as WithNotes<T>;
}
