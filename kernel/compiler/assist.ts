import { HIDDEN_PREFIX, type CellModule } from "./cell-module.js";
import { importOf, type LibraryNames } from "./library-names.js";
import { ts } from "./typescript.js";

/** Names that can replace the code from `start` to `end`, which count UTF-16 units. */
export interface Completions {
  readonly start: number;
  readonly end: number;
  /** `import` is the line that a name of the library still needs. */
  readonly matches: readonly { readonly text: string; readonly type: string; readonly import?: string }[];
}

export interface Description {
  readonly signature: string;
  readonly documentation: string;
}

const WORD_END = /[\p{ID_Continue}$]*$/u;

export function complete(
  service: ts.LanguageService,
  cell: CellModule,
  cursor: number,
  library: () => LibraryNames,
): Completions {
  const position = cell.offset + cursor;
  const { entries = [], isMemberCompletion } =
    service.getCompletionsAtPosition(cell.path, position, {}) ?? {};
  // Inside a string, what is replaced may hold more than a word, as in "7.3".
  const stringStart = entries.find(({ kind }) => kind === "string")?.replacementSpan?.start;
  const wordStart = position - (WORD_END.exec(cell.text.slice(0, position))?.[0].length ?? 0);
  const start = stringStart ?? wordStart;
  const typed = cell.text.slice(start, position);
  const matches = entries
    .filter(
      ({ name, kind }) => name.startsWith(typed) && !name.startsWith(HIDDEN_PREFIX) && kind !== "warning",
    )
    .sort((a, b) => a.sortText.localeCompare(b.sortText) || a.name.localeCompare(b.name))
    .map(({ name, kind }) => ({ text: name, type: kind === "alias" ? "variable" : kind }));
  const known = new Set(entries.map(({ name }) => name));
  // Where `Math` is offered, a variable may stand.
  const unimported = (typed !== "" && !isMemberCompletion && known.has("Math") ? [...library()] : [])
    .filter(([name, kind]) => kind === "value" && name.startsWith(typed) && !known.has(name))
    .map(([name]) => ({ text: name, type: "function", import: importOf([name]) }))
    .sort((a, b) => a.text.localeCompare(b.text));
  return { start: start - cell.offset, end: cursor, matches: [...matches, ...unimported] };
}

function description(
  signature: ts.SymbolDisplayPart[] | undefined,
  { documentation, tags = [] }: Pick<ts.QuickInfo, "documentation" | "tags">,
): Description {
  const text = ts.displayPartsToString;
  const paragraphs = [text(documentation), ...tags.map((tag) => `@${tag.name} ${text(tag.text)}`)];
  return {
    signature: text(signature).replace(/^\(alias\) |\n(import|export) \S+$/g, ""),
    documentation: paragraphs.filter(Boolean).join("\n\n"),
  };
}

/** The name at the cursor or, failing that, the function whose arguments the cursor is among. */
export function describe(
  service: ts.LanguageService,
  cell: CellModule,
  cursor: number,
): Description | undefined {
  const position = cell.offset + cursor;
  const info = service.getQuickInfoAtPosition(cell.path, position);
  if (info && info.kind !== ts.ScriptElementKind.unknown) return description(info.displayParts, info);
  const help = service.getSignatureHelpItems(cell.path, position, undefined);
  const item = help?.items[help.selectedItemIndex];
  if (!item) return undefined;
  const parameters = item.parameters.flatMap(({ displayParts }, index) =>
    index > 0 ? [...item.separatorDisplayParts, ...displayParts] : displayParts,
  );
  return description([...item.prefixDisplayParts, ...parameters, ...item.suffixDisplayParts], item);
}
