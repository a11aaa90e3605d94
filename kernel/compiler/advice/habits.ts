// What those who know Python, R or MATLAB write, and what TypeScript has in its place.
import { ts } from "../typescript.js";
import { quoted, type Advice, type Place } from "./place.js";

const table = (rows: Readonly<Record<string, string>>): ReadonlyMap<string, string> =>
  new Map(Object.entries(rows).flatMap(([names, cure]) => names.split(" ").map((name) => [name, cure])));

const NAMES = table({
  "True TRUE": "Write `true`.",
  "False FALSE": "Write `false`.",
  "None NULL nil": "Write `undefined` or `null`.",
  "NA nan": "Write `NaN`.",
  "Inf inf": "Write `Infinity`.",
  pi: "Write `Math.PI`.",
  "len length numel nchar": "The length of an array or a text `xs` is `xs.length`.",
  "range seq seq_len seq_along arange":
    "Count with `for (let i = 0; i < n; i++)`, or make the array with `Array.from({ length: n }, (_, i) => i)`.",
  linspace: "Write `Array.from({ length: n }, (_, i) => a + ((b - a) * i) / (n - 1))`.",
  "zeros ones rep": "Write `new Array(n).fill(0)`.",
  "print disp cat fprintf printf": "Write `console.log(…)`, or put the value on the cell's last line.",
  "c list": "An array is written `[1, 2, 3]`.",
  dict: "Names with values are written `{ low: 0.4, high: 0.6 }`.",
  "str num2str": "Write `String(x)`.",
  "float str2double str2num": "Write `Number(x)`.",
  int: "Write `Math.trunc(Number(x))`.",
  "paste paste0 sprintf": "Put values into a text between backticks, as in `loss ${x}`.",
  sum: "Write `xs.reduce((total, x) => total + x, 0)`.",
  "sorted sort": "Write `xs.toSorted((a, b) => a - b)`.",
  "enumerate zip": "Write `for (const [i, x] of xs.entries())`.",
  "sapply lapply arrayfun map": "Write `xs.map((x) => …)`.",
  ifelse: "Write `condition ? a : b`.",
  "np numpy math": "The usual functions are in `Math`, as in `Math.log(x)`.",
  "pd pandas": 'For data frames, write `import * as aq from "arquero";`.',
  "plt matplotlib ggplot": 'For figures, write `import { plot } from "quaketree";`.',
  library: 'Write `import { name } from "package";`.',
  "end pass": "Blocks stand between `{` and `}`.",
});

/** The cure for a name that another language has. */
export function foreignName(name: string): string | undefined {
  const isMathematical = typeof Math[name as keyof Math] === "function" && Object.hasOwn(Math, name);
  const cure = NAMES.get(name) ?? (isMathematical ? `Write \`Math.${name}(…)\`.` : undefined);
  return cure && `TypeScript has no \`${name}\`. ${cure}`;
}

const METHODS = table({
  append: "`xs.push(x)`",
  extend: "`xs.push(...others)`",
  items: "`Object.entries(x)`",
  keys: "`Object.keys(x)`",
  values: "`Object.values(x)`",
  "size shape": "`xs.length`",
  index: "`xs.indexOf(x)`",
  upper: "`text.toUpperCase()`",
  lower: "`text.toLowerCase()`",
  strip: "`text.trim()`",
  format: "a text between backticks, as in `loss ${x.toFixed(2)}`",
});

export function foreignMethod({ code, node }: Place): Advice | undefined {
  const isMissing = [2339, 2551].includes(code) && ts.isPropertyAccessExpression(node.parent);
  const cure = isMissing && METHODS.get(node.getText());
  if (!cure) return undefined;
  const owner = quoted((node.parent as ts.PropertyAccessExpression).expression);
  return { text: `\`${owner}\` has no \`${node.getText()}\` in TypeScript. Write ${cure}.` };
}

export const ARROW =
  "TypeScript has no `<-`. Write `const x = 5` for a new name, and `x = 5` to change one made with `let`.";

const SYNTAX: readonly (readonly [RegExp, string])[] = [
  [
    /^\s*[%!](pip|conda)\b/,
    "Cells are TypeScript, whose packages come from npm. Write `%npm install NAME` in a cell of its own.",
  ],
  [/^\s*[%!]npm\b/, "`%npm install NAME` must be alone in its cell. Import the package in the next one."],
  [/(^|[^\w$.])#/, "A comment starts with `//` in TypeScript, and not with `#`."],
  [/^\s*%/, "A comment starts with `//` in TypeScript, and not with `%`."],
  [
    /^\s*from\s+[\w.]+\s+import\b|^\s*import\s+[\w.]+(\s+as\s+\w+)?\s*$/,
    'An import is written `import { logicTree } from "quaketree";`.',
  ],
  [/^\s*def\s|^\s*function\s[^(]*=/, "A function is written `function f(x: number) { return 2 * x; }`."],
  [/\blambda\b[^:]*:|@\(/, "A short function is written `(x: number) => 2 * x`."],
  [/<-/, ARROW],
  [/\[.*\S\s+for\s.*\sin\s/, "TypeScript has no list comprehensions. Write `xs.map((x) => 2 * x)`."],
  [
    /^\s*for\s+(?!await\b)\w|^\s*for\s*\(\s*\w+\s+in\s.*:/,
    "A loop is written `for (const x of xs) { … }`, or `for (let i = 0; i < n; i++) { … }`.",
  ],
  [/\b(elif|elseif)\b/, "Write `else if (condition) { … }`."],
  [/\band\b/, "TypeScript has no `and`. Write `&&`."],
  [/\bor\b/, "TypeScript has no `or`. Write `||`."],
  [/\bis\s+(not\s+)?None\b/, "TypeScript has no `None`. Write `x === undefined`, or `x !== undefined`."],
  [/\bnot\b/, "TypeScript has no `not`. Write `!`."],
  [
    /^\s*(if|while)\s+[^(\s]|^\s*(if|while|else)\b.*:\s*$/,
    "A condition stands in parentheses and its block in braces: `if (x > 0) { … }`.",
  ],
  [/\S\s+if\s.*\selse\s/, "A choice between two values is written `condition ? a : b`."],
  [/~=/, "TypeScript has no `~=`. Write `!==`."],
  [/\.[*/^]|%[*%]/, "Arithmetic works on one number at a time. For an array, write `xs.map((x) => 2 * x)`."],
  [/\bf["']/, "Put values into a text between backticks, as in `loss ${x}`."],
  [/\w\[[^\][?{]*:[^\]]*\]/, "A part of an array is `xs.slice(start, end)`, counting from 0."],
  [/\[\s*[\d.]+\s+[\d.]/, "The items of an array need commas between them: `[1, 2, 3]`."],
];

/** The line with its strings and comments blanked, so that their words are not taken for code. */
const bareLine = (line: string): string =>
  line.replace(/#.*|(["'`])(?:\\.|(?!\1).)*\1|\/\/.*|\/\*.*?\*\//g, (text, quote?: string) =>
    text[0] === "#" ? "#" : quote ? quote + " ".repeat(text.length - 2) + quote : " ".repeat(text.length),
  );

/** The habit behind a line that does not parse, and where it starts in the line. */
export function foreignSyntax(line: string): { text: string; column: number; length: number } | undefined {
  const bare = bareLine(line);
  for (const [pattern, text] of SYNTAX) {
    const found = pattern.exec(bare);
    const words = found?.[0].trimStart() ?? "";
    if (found) return { text, column: found.index + found[0].length - words.length, length: words.length };
  }
  return undefined;
}

/** Whether `node` is `x <- 5`, which TypeScript reads as `x < -5`. */
export const isArrow = (node: ts.Node): node is ts.BinaryExpression =>
  ts.isBinaryExpression(node) &&
  ts.isExpressionStatement(node.parent) &&
  node.getSourceFile().text.startsWith("<-", node.operatorToken.getStart());
