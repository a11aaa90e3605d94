// Where a notebook's variables live. They are properties of the global object, so that every cell's
// functions see the latest value, except for those that would there break or mislead other code.

type Evaluate = (code: string) => unknown;

/** Libraries take these for signs of a browser or a module loader. */
const TELLTALES = ["window", "document", "self", "location", "navigator", "define", "module", "exports"];

/** A browser keeps most of its globals on the global object's prototypes. */
const namesIn = (object: object | null): string[] =>
  object && object !== Object.prototype
    ? [...Object.getOwnPropertyNames(object), ...namesIn(Object.getPrototypeOf(object))]
    : [];

const reserved = new Set([...namesIn(globalThis), ...TELLTALES, "process"]);
const setters = new Map<string, (value: unknown) => void>();

const EVALUATOR = "($source) => eval($source)";
let evaluator = (0, eval)(`"use strict"; ${EVALUATOR}`) as Evaluate;

/** Evaluates strict code among the notebook's variables. It may go on to define `names`. */
export function evaluateInNotebook(code: string, names: readonly string[]): unknown {
  for (const name of names.filter((each) => reserved.has(each) && !setters.has(each))) {
    // A scope around all later cells hides the global from them alone.
    const scope = `let ${name} = globalThis.${name}; [${EVALUATOR}, ($value) => { ${name} = $value; }]`;
    const [inner, setter] = evaluator(scope) as [Evaluate, (value: unknown) => void];
    evaluator = inner;
    setters.set(name, setter);
  }
  return evaluator(code);
}

export function defineVariable(name: string, value: unknown): void {
  const setter = setters.get(name);
  if (setter) setter(value);
  else
    Object.defineProperty(globalThis, name, { value, writable: true, configurable: true, enumerable: true });
}
