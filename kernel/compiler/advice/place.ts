import type { LibraryNames } from "../library-names.js";
import { ts } from "../typescript.js";

/** A type error, with what is needed to explain it. */
export interface Place {
  readonly code: number;
  /** The compiler's own text. */
  readonly message: string;
  /** What the error marks. */
  readonly node: ts.Node;
  readonly checker: ts.TypeChecker;
  readonly library: () => LibraryNames;
}

/** One or two sentences that give the cure. `node` is where the mistake is, if not where the compiler says. */
export interface Advice {
  readonly text: string;
  readonly node?: ts.Node;
}

/** The smallest node that holds a span. */
export function nodeAt(parent: ts.Node, start: number, end: number): ts.Node {
  const child = parent.forEachChild((each) =>
    each.getStart() <= start && end <= each.end ? each : undefined,
  );
  return child ? nodeAt(child, start, end) : parent;
}

/** `node` and all within it, outermost first. */
export function nodesWithin(node: ts.Node, found: ts.Node[] = []): ts.Node[] {
  found.push(node);
  node.forEachChild((child) => void nodesWithin(child, found));
  return found;
}

/** The values that an error is about. The compiler often marks a name or a call, and means what is beside it. */
export function valuesAt(node: ts.Node): ts.Expression[] {
  const { parent } = node;
  if (ts.isReturnStatement(node)) return node.expression ? [node.expression] : [];
  if (ts.isBinaryExpression(node)) return [node.left, node.right, node];
  if (!parent) return [];
  if ((ts.isVariableDeclaration(parent) || ts.isPropertyAssignment(parent)) && parent.name === node)
    return parent.initializer ? [parent.initializer] : [];
  if (ts.isBindingElement(parent) && ts.isVariableDeclaration(parent.parent.parent))
    return valuesAt(parent.parent);
  if (ts.isPropertyAccessExpression(parent) && parent.name === node) return [parent.expression];
  if (ts.isCallExpression(parent) && parent.expression === node) return [...parent.arguments];
  if (ts.isBinaryExpression(parent) && parent.left === node && isAssignment(parent)) return [parent.right];
  if (ts.isElementAccessExpression(node)) return [node.expression, node.argumentExpression, node];
  return ts.isExpression(node) ? [node] : [];
}

export const isAssignment = ({ operatorToken: { kind } }: ts.BinaryExpression): boolean =>
  kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment;

/** Where a name was declared, in this cell or in an earlier one. */
export function declarationOf(checker: ts.TypeChecker, node: ts.Node): ts.Declaration | undefined {
  const symbol = ts.isShorthandPropertyAssignment(node.parent)
    ? checker.getShorthandAssignmentValueSymbol(node.parent)
    : checker.getSymbolAtLocation(node);
  const isImported = symbol && symbol.flags & ts.SymbolFlags.Alias;
  return (isImported ? checker.getAliasedSymbol(symbol) : symbol)?.valueDeclaration;
}

const membersOf = (type: ts.Type): readonly ts.Type[] => (type.isUnion() ? type.types : [type]);

/** The strings that a type lists, as that of a level lists its branches. */
export const stringsOf = (type: ts.Type | undefined): string[] =>
  type ? membersOf(type).flatMap((member) => (member.isStringLiteral() ? [member.value] : [])) : [];

export const isText = (type: ts.Type): boolean =>
  membersOf(type.getNonNullableType()).every(({ flags }) => flags & ts.TypeFlags.StringLike);

export const isNumeral = (text: string): boolean => text.trim() !== "" && Number.isFinite(Number(text));

const LONGEST_QUOTE = 36;

/** Code to quote in a sentence. */
export function quoted(node: ts.Node): string {
  const text = node.getText().replace(/\s+/g, " ");
  return text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE - 1)}…` : text;
}

/** `"a", "b" and 3 more`. */
export function someOf(names: readonly string[], room: number = 70): string {
  const shown: string[] = [];
  for (const name of names)
    if (shown.length === 0 || shown.join(", ").length + name.length < room) shown.push(JSON.stringify(name));
    else break;
  if (shown.length < names.length) shown.push(`${names.length - shown.length} more`);
  return shown.length > 1 ? `${shown.slice(0, -1).join(", ")} and ${shown.at(-1)}` : shown[0];
}
