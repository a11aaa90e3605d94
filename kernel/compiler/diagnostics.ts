import { excerpt } from "../display/excerpt.js";
import type { Failure } from "../protocol/messages.js";
import { foreignMethod, foreignSyntax } from "./advice/habits.js";
import { isKeyTakenForText } from "./advice/keys.js";
import {
  missingEntry,
  misspeltField,
  misspeltString,
  missingImports,
  unknownVariable,
} from "./advice/names.js";
import { likeliestReason, overloadedCall } from "./advice/overloads.js";
import { nodeAt, type Advice, type Place } from "./advice/place.js";
import {
  branchAsNumber,
  forgottenAwait,
  forgottenReturn,
  loopOverPositions,
  untypedParameter,
} from "./advice/values.js";
import { warningsIn } from "./advice/warnings.js";
import type { LibraryNames } from "./library-names.js";
import { ts } from "./typescript.js";

/** A cell's code, which starts at `offset` in the file that was checked. */
export interface CellText {
  readonly code: string;
  readonly label: string;
  readonly offset: number;
}

/** A cell that was not run. `details` is the compiler's own text, where the failure says less or says it otherwise. */
export interface Refusal {
  readonly failure: Failure;
  readonly details?: string;
}

interface Remark {
  readonly text: string;
  readonly start: number;
  readonly length: number;
}

/** What has no type is `any`: a package such as jstat, or a `let x` or `const xs = []` that later cells fill. */
const TOLERATED = [7016, 7005, 7034];
const ASSIGNMENT_TO_IMPORT = 2632;
/** The first to answer is heard. */
const ADVISERS = [
  unknownVariable,
  forgottenAwait,
  loopOverPositions,
  foreignMethod,
  misspeltString,
  branchAsNumber,
  misspeltField,
  missingEntry,
  forgottenReturn,
  untypedParameter,
];
/** Characters. */
const [LONGEST_TRACEBACK, LONGEST_MESSAGE, LONGEST_TYPE] = [480, 240, 48];

function messageOf({ messageText, code }: ts.Diagnostic, reason = messageText): string {
  const message = ts.flattenDiagnosticMessageText(reason, "\n");
  // That earlier cells are imported is our own device.
  if (code === ASSIGNMENT_TO_IMPORT) return message.replace("an import", "a constant");
  return message.replace(/import\("[^"]*\.cell-\d+[^"]*"[^)]*\)\./g, "");
}

/** Of a chain of reasons, the last is the most specific. */
function shortened(message: string): string {
  if (message.length <= LONGEST_MESSAGE) return message;
  const reason = message.slice(message.lastIndexOf("\n") + 1).trim();
  const brief = reason.replace(/'([^']*)'/g, (all, type: string) =>
    type.length > LONGEST_TYPE ? `'${type.slice(0, LONGEST_TYPE)}…'` : all,
  );
  return brief.length > LONGEST_MESSAGE ? `${brief.slice(0, LONGEST_MESSAGE)}…` : brief;
}

const ownWords = (error: ts.Diagnostic, message: string = messageOf(error)): Remark => ({
  text: `error TS${error.code}: ${message}`,
  start: error.start ?? 0,
  length: error.length ?? 1,
});

const briefWords = (error: ts.Diagnostic): Remark =>
  ownWords(error, shortened(messageOf(error, likeliestReason(error))));

const remarkOf = ({ text, node }: Advice, marked: ts.Node): Remark => ({
  text,
  start: (node ?? marked).getStart(),
  length: (node ?? marked).getWidth(),
});

/** The remark with its place, and then the line of code with a mark. */
function linesOf({ text, start, length }: Remark, { code, label, offset }: CellText): string[] {
  const lines = code.slice(0, Math.max(0, start - offset)).split(/\r\n?|\n/);
  const [line, column] = [lines.length, lines[lines.length - 1].length + 1];
  return [`${label}:${line}:${column} - ${text}`, ...excerpt(code, line, column, length)];
}

function refusal(
  ename: string,
  remarks: readonly Remark[],
  errors: readonly ts.Diagnostic[],
  cell: CellText,
): Refusal {
  const distinct = remarks.filter(({ text }, i) => remarks.findIndex((other) => other.text === text) === i);
  const [first, ...later] = distinct.map((remark) => linesOf(remark, cell));
  const fits = (lines: readonly string[]): boolean => lines.join("\n").length < LONGEST_TRACEBACK - 40;
  const traceback = fits(first) ? first : [first[0]];
  while (later.length > 0 && fits([...traceback, ...later[0]]))
    traceback.push(...(later.shift() as string[]));
  if (later.length > 0)
    traceback.push(`The cell has ${later.length} more ${later.length === 1 ? "error" : "errors"}.`);
  const details = errors.flatMap((error) => linesOf(ownWords(error), cell)).join("\n");
  return {
    failure: { ename, evalue: first[0], traceback },
    ...(details !== traceback.join("\n") && { details }),
  };
}

/** A habit from another language on the error's line. */
function habitAt({ start = 0 }: ts.Diagnostic, { code, offset }: CellText): Remark | undefined {
  const lineStart = start > offset ? code.lastIndexOf("\n", start - offset - 1) + 1 : 0;
  const habit = foreignSyntax(code.slice(lineStart).split("\n", 1)[0]);
  return habit && { text: habit.text, start: offset + lineStart + habit.column, length: habit.length };
}

/** Only the first error counts: the rest mostly follow from it. */
export function syntaxRefusal(errors: readonly ts.Diagnostic[], cell: CellText): Refusal {
  const first = errors.reduce((a, b) => ((b.start ?? 0) < (a.start ?? 0) ? b : a));
  return refusal("SyntaxError", [habitAt(first, cell) ?? briefWords(first)], errors, cell);
}

/** `#comment` parses, as the name of a private field. */
const isHashComment = ({ node }: Place): boolean =>
  ts.isPrivateIdentifier(node) && !ts.findAncestor(node, ts.isClassLike);

/** Undefined if nothing among `diagnostics` keeps the cell from running. */
export function typeRefusal(
  diagnostics: readonly ts.Diagnostic[],
  cell: CellText,
  { file, ...tools }: { file: ts.SourceFile; checker: ts.TypeChecker; library: () => LibraryNames },
): Refusal | undefined {
  const found = diagnostics
    .filter(({ category, code }) => category === ts.DiagnosticCategory.Error && !TOLERATED.includes(code))
    .map((error) => {
      const { code, start = 0, length = 0 } = error;
      const message = messageOf(error, likeliestReason(error));
      return { ...tools, error, code, message, node: nodeAt(file, start, start + length) };
    })
    .filter((place) => !isKeyTakenForText(place));
  if (found.length === 0) return undefined;
  const explained = (place: (typeof found)[number]): Remark => {
    for (const adviser of place.node.parent ? ADVISERS : []) {
      const advice = adviser(place);
      if (advice) return remarkOf(advice, place.node);
    }
    return (isHashComment(place) && habitAt(place.error, cell)) || briefWords(place.error);
  };
  const isEcho = ({ code, node }: Place): boolean => {
    const call = overloadedCall(code, node);
    return (
      !!call && found.some((other) => other.node.pos >= call.arguments.pos && other.node.end <= call.end)
    );
  };
  // Without its imports, the rest of a cell cannot be judged.
  const imports = missingImports(found);
  const remarks = imports
    ? [remarkOf(imports, file)]
    : found.filter((place) => !isEcho(place)).map(explained);
  return refusal(
    "TypeCheckError",
    remarks,
    found.map(({ error }) => error),
    cell,
  );
}

/** What to print on standard error before a cell runs. */
export function warningText(file: ts.SourceFile, checker: ts.TypeChecker, cell: CellText): string {
  return warningsIn(file, checker)
    .flatMap((advice) => linesOf(remarkOf({ ...advice, text: `warning: ${advice.text}` }, file), cell))
    .map((line) => `${line}\n`)
    .join("");
}
