import { ts } from "../typescript.js";
import { overloadedCall } from "./overloads.js";
import {
  declarationOf,
  isNumeral,
  isText,
  nodesWithin,
  quoted,
  someOf,
  stringsOf,
  valuesAt,
  type Advice,
  type Place,
} from "./place.js";

const AWAIT_OUTSIDE_ASYNC = 1308;

export function forgottenAwait({ code, node, checker }: Place): Advice | undefined {
  if (code === AWAIT_OUTSIDE_ASYNC)
    return {
      text: "A function that uses `await` must be marked `async`, as in `async (leaf) => …`. Its callers then `await` it too.",
    };
  const promise = valuesAt(node).find(
    (value) => checker.getTypeAtLocation(value).getSymbol()?.name === "Promise",
  );
  if (!promise) return undefined;
  const callOf = (call: ts.Node): string =>
    ts.isCallExpression(call) ? `${quoted(call.expression)}(…)` : quoted(call);
  const declaration = ts.isIdentifier(promise) ? declarationOf(checker, promise) : undefined;
  const made = declaration && ts.isVariableDeclaration(declaration) ? declaration.initializer : undefined;
  const awaited = `await ${callOf(made ?? promise)}`;
  const cure = made
    ? `\`const ${quoted(promise)} = ${awaited}\``
    : ts.isPropertyAccessExpression(promise.parent)
      ? `\`(${awaited}).${promise.parent.name.text}\``
      : `\`${awaited}\``;
  return {
    text: `\`${callOf(promise)}\` is a promise of a result, and not yet the result. Wait for it with ${cure}.`,
    node: promise,
  };
}

/** Whether `node` is the variable of a `for…in` loop, and if so what the loop runs over. */
export function loopedOver(checker: ts.TypeChecker, node: ts.Node): ts.Expression | undefined {
  const loop = ts.isIdentifier(node) ? declarationOf(checker, node)?.parent?.parent : undefined;
  return loop && ts.isForInStatement(loop) ? loop.expression : undefined;
}

export function loopOverPositions({ node, checker }: Place): Advice | undefined {
  for (const value of valuesAt(node)) {
    const list = loopedOver(checker, value);
    if (list && checker.isArrayLikeType(checker.getTypeAtLocation(list)))
      return {
        text: `\`for…in\` gives the positions in an array, as text. For its items, write \`for (const ${quoted(value)} of ${quoted(list)})\`.`,
        node: value,
      };
  }
  return undefined;
}

const ARITHMETIC = [2362, 2363, 2365, 2356];
const WANTS_NUMBER =
  /ype '(string|"[^']*)' is not assignable to (parameter of )?type '(number|OutputValues)\b/;

/** The operands that make a sum text, or else the value itself. */
function addends(value: ts.Expression): ts.Expression[] {
  if (ts.isParenthesizedExpression(value)) return addends(value.expression);
  const isSum = ts.isBinaryExpression(value) && value.operatorToken.kind === ts.SyntaxKind.PlusToken;
  return isSum ? [...addends(value.left), ...addends(value.right)] : [value];
}

export function branchAsNumber({ code, node, checker, message }: Place): Advice | undefined {
  if (!ARITHMETIC.includes(code) && !WANTS_NUMBER.test(message)) return undefined;
  // Where a model's function gives text for an output, the compiler marks all of the function.
  const fields = nodesWithin(overloadedCall(code, node) ?? node).flatMap((each) =>
    ts.isPropertyAssignment(each) || ts.isShorthandPropertyAssignment(each) ? valuesAt(each.name) : [],
  );
  const value = [...(code === 2365 || !ts.isBinaryExpression(node) ? valuesAt(node) : [node]), ...fields]
    .flatMap(addends)
    .find(
      (each) =>
        !ts.isStringLiteralLike(each) &&
        !ts.isTemplateExpression(each) &&
        isText(checker.getTypeAtLocation(each)),
    );
  if (!value) return undefined;
  const [name, branches] = [quoted(value), stringsOf(checker.getTypeAtLocation(value))];
  // A constant has one value, and is no level.
  if (branches.length === 1) return undefined;
  if (branches.length === 0)
    return {
      text: `\`${name}\` is text, and a number is needed here. Write \`Number(${name})\`.`,
      node: value,
    };
  const key = (branch: string): string => (/^[a-z_]\w*$/i.test(branch) ? branch : JSON.stringify(branch));
  const cure = branches.every(isNumeral)
    ? `Write \`Number(${name})\`.`
    : `Look up a number for each branch, as in \`{ ${branches
        .slice(0, 2)
        .map((branch, i) => `${key(branch)}: ${i + 1}`)
        .join(", ")}${branches.length > 2 ? ", …" : ""} }[${name}]\`.`;
  return {
    text: `\`${name}\` is text, as every branch is (${someOf(branches, 40)}), and a number is needed here. ${cure}`,
    node: value,
  };
}

/** `(leaf) => { loss: 1 }` is a block that returns nothing. */
export function forgottenReturn({ code, node, message }: Place): Advice | undefined {
  if (/Record<keyof Number, number>/.test(message))
    return {
      text: "A model gives its outputs by name, and not as a bare number. Write `(leaf) => ({ loss: … })`.",
    };
  if (!/Type 'void' is not assignable/.test(message)) return undefined;
  const arrow = nodesWithin(overloadedCall(code, node) ?? node).find(ts.isArrowFunction);
  return {
    text: "This function returns nothing. End it with `return`, or put an object that it gives in parentheses: `(leaf) => ({ loss: 1 })`.",
    node: arrow?.body,
  };
}

export function untypedParameter({ code, node }: Place): Advice | undefined {
  if (code !== 7006 && code !== 7031) return undefined;
  const example = code === 7006 ? `${quoted(node)}: number` : `{ ${quoted(node)} }: Leaf<typeof tree>`;
  return {
    text: `The parameter \`${quoted(node)}\` needs a type. Write it after a colon, as in \`(${example})\`.`,
  };
}
