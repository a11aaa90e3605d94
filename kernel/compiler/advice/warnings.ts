// Code that runs, and gives a number that its author did not mean.
import { ts } from "../typescript.js";
import { ARROW, isArrow } from "./habits.js";
import { isNumeral, nodesWithin, quoted, stringsOf, type Advice } from "./place.js";

/** Signs that a statement does mean to work on bits. */
const BITWISE = />>|<<|(?<![&|])[&|](?![&|])|\b0[xb][\da-f]|\bimul\b/i;

function warningAt(node: ts.Node, checker: ts.TypeChecker): Advice | undefined {
  if (isArrow(node))
    return { text: `This compares, and changes nothing. ${ARROW}`, node: node.operatorToken };
  if (ts.isElementAccessExpression(node) && /^-\d+$/.test(node.argumentExpression.getText())) {
    const cure = `${quoted(node.expression)}.at(${node.argumentExpression.getText()})`;
    if (checker.isArrayLikeType(checker.getTypeAtLocation(node.expression)))
      return {
        text: `An array has nothing at a negative position. To count from its end, write \`${cure}\`.`,
        node,
      };
  }
  if (!ts.isBinaryExpression(node)) return undefined;
  const { left, right, operatorToken } = node;
  if (operatorToken.kind === ts.SyntaxKind.CaretToken) {
    if (BITWISE.test(ts.findAncestor(node, ts.isStatement)?.getText() ?? "")) return undefined;
    return {
      text: "`^` is not a power in TypeScript: it combines bits, so that 10 ^ 2 is 8. For a power, write `**`.",
      node: operatorToken,
    };
  }
  if (operatorToken.kind !== ts.SyntaxKind.PlusToken) return undefined;
  for (const [text, number] of [
    [left, right],
    [right, left],
  ]) {
    const branches = stringsOf(checker.getTypeAtLocation(text));
    if (
      branches.length > 1 &&
      branches.every(isNumeral) &&
      checker.getTypeAtLocation(number).flags & ts.TypeFlags.NumberLike
    )
      return {
        text: `\`${quoted(text)}\` is text, as every branch is, so \`+\` joins it to the number and does not add. Write \`Number(${quoted(text)})\`.`,
        node: text,
      };
  }
  return undefined;
}

export const warningsIn = (file: ts.SourceFile, checker: ts.TypeChecker): Advice[] =>
  nodesWithin(file).flatMap((node) => warningAt(node, checker) ?? []);
