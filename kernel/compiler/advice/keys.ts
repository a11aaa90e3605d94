import { ts } from "../typescript.js";
import { declarationOf, stringsOf, valuesAt, type Place } from "./place.js";
import { loopedOver } from "./values.js";

const listsKeys = (node: ts.Node): boolean =>
  ts.isCallExpression(node) && /^Object\.(keys|entries)$/.test(node.expression.getText());

/** Whether `node` names a key that a loop or a callback takes from an object. */
function isKey(checker: ts.TypeChecker, node: ts.Node): boolean {
  const looped = loopedOver(checker, node);
  if (looped) return !checker.isArrayLikeType(checker.getTypeAtLocation(looped));
  const declared = ts.isIdentifier(node) ? declarationOf(checker, node) : undefined;
  const isFirstOfPair = declared && ts.isBindingElement(declared) && declared.parent.elements[0] === declared;
  const user = (isFirstOfPair ? declared.parent.parent : declared)?.parent?.parent;
  if (!user) return false;
  if (ts.isForOfStatement(user)) return listsKeys(user.expression);
  return (
    ts.isCallExpression(user) &&
    ts.isPropertyAccessExpression(user.expression) &&
    listsKeys(user.expression.expression)
  );
}

/**
 * TypeScript takes the keys of an object for any text, and so refuses to look one up or to take it for a branch.
 * Such code is right, and the library checks the names that it is given as it runs.
 */
export function isKeyTakenForText({ code, node, checker, message }: Place): boolean {
  if (code === 7053) return ts.isElementAccessExpression(node) && isKey(checker, node.argumentExpression);
  if (!/ype 'string' is not assignable to/.test(message)) return false;
  return valuesAt(node).some(
    (value) => isKey(checker, value) && stringsOf(checker.getContextualType(value)).length > 0,
  );
}
