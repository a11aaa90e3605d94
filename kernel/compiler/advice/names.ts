import { nearestName } from "../../../src/core/nearest-name.js";
import { importOf, LIBRARY } from "../library-names.js";
import { ts } from "../typescript.js";
import { ARROW, foreignName, isArrow } from "./habits.js";
import { overloadedCall } from "./overloads.js";
import { nodesWithin, quoted, someOf, stringsOf, valuesAt, type Advice, type Place } from "./place.js";

const UNKNOWN_NAME = [2304, 2552, 2503, 2584, 2686, 18004];

const PACKAGES = new Map([
  ["aq", 'import * as aq from "arquero";'],
  ["jStat", 'import jStat from "jstat";'],
]);

/** One import for all the library's names that a cell lacks. */
export function missingImports(places: readonly Place[]): Advice | undefined {
  const missing = places.filter(
    (place) =>
      UNKNOWN_NAME.includes(place.code) &&
      !isAssigned(place.node) &&
      place.library().has(place.node.getText()),
  );
  const names = [...new Set(missing.map(({ node }) => node.getText()))];
  if (names.length === 0) return undefined;
  const subject = names.length === 1 ? `\`${names[0]}\` is` : `${names.length} names here are`;
  return {
    text: `${subject} not imported yet. Start the cell with this line: ${importOf(names)}`,
    node: missing[0].node,
  };
}

const isAssigned = (node: ts.Node): boolean =>
  ts.isBinaryExpression(node.parent) &&
  node.parent.left === node &&
  (node.parent.operatorToken.kind === ts.SyntaxKind.EqualsToken || isArrow(node.parent));

export function unknownVariable({ code, node, library }: Place): Advice | undefined {
  const name = node.getText();
  const values = (): string[] => [...library()].flatMap(([each, kind]) => (kind === "value" ? [each] : []));
  if (code === 2305 || code === 2724) {
    const nearest =
      ts.findAncestor(node, ts.isImportDeclaration)?.moduleSpecifier.getText().includes(LIBRARY) &&
      nearestName(name, [...library().keys()]);
    return nearest ? { text: `quaketree has no \`${name}\`. Did you mean \`${nearest}\`?` } : undefined;
  }
  if (!UNKNOWN_NAME.includes(code)) return undefined;
  if (isArrow(node.parent) && node.parent.left === node) return { text: ARROW };
  if (isAssigned(node)) {
    return ts.isCallExpression(node.parent.parent)
      ? { text: `TypeScript has no named arguments. Give options in braces, as in \`{ ${name}: … }\`.` }
      : {
          text: `\`${name}\` has not been declared. Write \`const ${name} = …\`, or \`let\` if it will change.`,
        };
  }
  if (PACKAGES.has(name))
    return { text: `\`${name}\` is not imported yet. Start the cell with this line: ${PACKAGES.get(name)}` };
  const foreign = foreignName(name);
  // `c` or `sum` may just be a variable that is not there yet.
  const isUsedAsForeign =
    !/^(c|list|sum|map|length|min|max|end|str|int|range)$/.test(name) ||
    ts.isCallExpression(node.parent) ||
    ts.isExpressionStatement(node.parent);
  if (foreign && isUsedAsForeign) return { text: foreign };
  const nearest = code === 2552 ? undefined : nearestName(name, values());
  return nearest && ts.isCallExpression(node.parent) && node.parent.expression === node
    ? {
        text: `Nothing is named \`${name}\`. If you mean \`${nearest}\`, start the cell with this line: ${importOf([nearest])}`,
      }
    : undefined;
}

function notAmong(
  name: string,
  known: readonly string[],
  node: ts.Node,
  where: string = "here",
): Advice | undefined {
  if (known.length === 0 || known.includes(name)) return undefined;
  const isLike = (each: string): boolean =>
    Number(each) === Number(name) || each.toLowerCase().startsWith(name.toLowerCase());
  const nearest = nearestName(name, known) ?? (name.length > 1 ? known.find(isLike) : undefined);
  const start = `There is no ${JSON.stringify(name)} ${where}`;
  return {
    text: nearest
      ? `${start}. Did you mean ${JSON.stringify(nearest)}?`
      : `${start}. Choose from ${someOf(known, 140)}.`,
    node,
  };
}

/** The value that a literal is compared with. */
function comparedWith({ parent }: ts.Node, node: ts.Node): ts.Expression | undefined {
  if (ts.isCaseClause(parent)) return parent.parent.parent.expression;
  return ts.isBinaryExpression(parent) ? (parent.left === node ? parent.right : parent.left) : undefined;
}

/** The strings that the compiler says it wanted in place of `given`. */
function wantedStrings(message: string, given: string): string[] {
  const start = message.lastIndexOf(`ype '${given}' is not assignable to `);
  const [, type = ""] =
    /assignable to [^']*'(.*?)'\.( Did|$)/m.exec(start < 0 ? "" : message.slice(start)) ?? [];
  return /[{[]/.test(type.replace(/"[^"]*"/g, ""))
    ? []
    : [...type.matchAll(/"([^"]*)"/g)].map(([, text]) => text);
}

/** A level, branch, output or option that is written as a string, and is not among those that there are. */
export function misspeltString({ node, checker, message }: Place): Advice | undefined {
  const literals = valuesAt(node).flatMap((value) =>
    ts.isArrayLiteralExpression(value) ? [...value.elements] : [value],
  );
  for (const literal of literals) {
    if (!ts.isStringLiteralLike(literal) && !ts.isNumericLiteral(literal)) continue;
    const { parent } = literal;
    if (ts.isElementAccessExpression(parent) && parent.argumentExpression === literal)
      return notAmong(
        literal.text,
        fieldsOf(checker.getTypeAtLocation(parent.expression)),
        literal,
        `in \`${quoted(parent.expression)}\``,
      );
    const other = comparedWith(literal, literal);
    const typed = stringsOf(other ? checker.getTypeAtLocation(other) : checker.getContextualType(literal));
    const given = ts.isNumericLiteral(literal) ? literal.text : JSON.stringify(literal.text);
    const known =
      typed.length > 0 ? typed : [...wantedStrings(message, given), ...wantedStrings(message, "number")];
    if (ts.isNumericLiteral(literal)) {
      const branch = known.find((each) => Number(each) === Number(literal.text));
      if (branch)
        return {
          text: `The name of a branch is text, even if it looks like a number. Write "${branch}", with its quotes.`,
          node: literal,
        };
    } else if (!known.includes(literal.text) && known.length > 0)
      return notAmong(literal.text, known, literal);
  }
  return undefined;
}

const fieldsOf = (type: ts.Type | undefined): string[] =>
  (type?.getNonNullableType().getApparentProperties() ?? [])
    .map(({ name }) => name)
    .filter((name) => !name.startsWith("__@"));

/** In a call of a function with several forms, the options are those of any of them. */
function misspeltOption(
  call: ts.CallExpression,
  checker: ts.TypeChecker,
  message: string,
): Advice | undefined {
  const [, name] = /known properties, (?:and|but) '"?(.*?)"?' does not exist/.exec(message) ?? [];
  for (const [index, argument] of call.arguments.entries()) {
    const field = nodesWithin(argument).find(
      (each) => each.parent.parent === argument && each.getText() === name,
    );
    if (!field) continue;
    const forms = checker.getTypeAtLocation(call.expression).getCallSignatures();
    const known = forms.flatMap(({ parameters }) =>
      parameters[index] ? fieldsOf(checker.getTypeOfSymbol(parameters[index])) : [],
    );
    return notAmong(name, [...new Set(known)], field);
  }
  return undefined;
}

/** An object of values by branch, which lacks one of the branches. */
export function missingEntry({ code, node, checker }: Place): Advice | undefined {
  if (![7053, 2339, 2551].includes(code) || !ts.isElementAccessExpression(node)) return undefined;
  const entries = fieldsOf(checker.getTypeAtLocation(node.expression));
  const branches = stringsOf(checker.getTypeAtLocation(node.argumentExpression));
  const missing = branches.find((branch) => !entries.includes(branch));
  if (missing === undefined) return undefined;
  const typed = nearestName(
    missing,
    entries.filter((entry) => !branches.includes(entry)),
  );
  const cure = typed ? `Did you mean it where you wrote ${JSON.stringify(typed)}?` : "Add one.";
  return {
    text: `\`${quoted(node.argumentExpression)}\` may be ${JSON.stringify(missing)}, for which this object has no entry. ${cure}`,
  };
}

const UNKNOWN_FIELD = [2339, 2551, 2353, 2561, 2769];

/** A level, branch, output or option that is written as a field's name. */
export function misspeltField({ code, node, checker, message }: Place): Advice | undefined {
  const call = overloadedCall(code, node);
  if (call) return misspeltOption(call, checker, message);
  if (!UNKNOWN_FIELD.includes(code) || !(ts.isIdentifier(node) || ts.isStringLiteral(node))) return undefined;
  const { parent } = node;
  if (ts.isPropertyAccessExpression(parent) && parent.name === node) {
    const type = checker.getTypeAtLocation(parent.expression);
    // A list of every method of an array or a number would help nobody.
    const isBuiltIn =
      !(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection)) || checker.isArrayLikeType(type);
    return isBuiltIn
      ? undefined
      : notAmong(node.text, fieldsOf(type), node, `in \`${quoted(parent.expression)}\``);
  }
  if (ts.isBindingElement(parent))
    return notAmong(node.text, fieldsOf(checker.getTypeAtLocation(parent.parent)), node);
  if (!ts.isObjectLiteralExpression(parent.parent) || !/known properties/.test(message)) return undefined;
  return notAmong(node.text, fieldsOf(checker.getContextualType(parent.parent)), node);
}
