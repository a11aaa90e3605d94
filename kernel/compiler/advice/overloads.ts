import { ts } from "../typescript.js";

const NO_OVERLOAD = 2769;

const depthOf = ({ next }: ts.DiagnosticMessageChain): number => (next ? 1 + depthOf(next[0]) : 0);

/** The call that an error of overloads marks by its function's name, as it does when their faults lie apart. */
export function overloadedCall(code: number, node: ts.Node): ts.CallExpression | undefined {
  const callee = node.parent && ts.isPropertyAccessExpression(node.parent) ? node.parent : node;
  const call = callee.parent;
  return code === NO_OVERLOAD && call && ts.isCallExpression(call) && call.expression === callee
    ? call
    : undefined;
}

/**
 * Of the complaints about each of a function's forms, the one about the form that was meant. The others
 * mostly stop at the first argument, with little to say.
 */
export function likeliestReason({ code, messageText }: ts.Diagnostic): string | ts.DiagnosticMessageChain {
  if (code !== NO_OVERLOAD || typeof messageText === "string") return messageText;
  const reasons = (messageText.next ?? []).flatMap(({ next }) => next?.[0] ?? []);
  const isVague = ({ messageText: text, next }: ts.DiagnosticMessageChain): boolean =>
    text.startsWith("Argument of type") &&
    (!next || /is missing the following/.test(next.at(-1)?.messageText ?? ""));
  const rank = (reason: ts.DiagnosticMessageChain): number => (isVague(reason) ? -1 : depthOf(reason));
  return reasons.toSorted((a, b) => rank(b) - rank(a))[0] ?? messageText;
}
