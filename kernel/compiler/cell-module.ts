import { basename } from "../../src/platform/node/paths.js";
import { declaredNames, parseCell, type Declared } from "./declarations.js";

/** For each name in a notebook, the file of the cell that declared it last. */
export type Scope = Map<string, { readonly path: string; readonly kind: Declared["kind"] }>;

/** A cell as the type checker sees it: a module that imports from earlier cells and exports to later ones. */
export interface CellModule {
  readonly path: string;
  readonly text: string;
  /** Where the user's code starts in `text`. */
  readonly offset: number;
  readonly declared: readonly Declared[];
}

export const HIDDEN_PREFIX = "$earlier_";

const wordsOf = (code: string): string[] => code.match(/[\p{ID_Start}$_][\p{ID_Continue}$]*/gu) ?? [];

function importLine(name: string, scope: Scope): string {
  const source = scope.get(name);
  if (!source) return "";
  const from = JSON.stringify(`./${basename(source.path)}`);
  if (source.kind !== "variable") return `import { ${name} } from ${from};`;
  // An import cannot be assigned to, so a variable is declared again with its type.
  const alias = HIDDEN_PREFIX + name;
  return `import { ${name} as ${alias} } from ${from}; declare let ${name}: typeof ${alias};`;
}

/** Imports only the names that the code mentions, so a long notebook costs no more than a short one. */
export function cellModule(
  path: string,
  code: string,
  scope: Scope,
  wanted: Iterable<string> = wordsOf(code),
): CellModule {
  const declared = declaredNames(parseCell(code));
  const inherited = new Set(wanted);
  for (const { name } of declared) inherited.delete(name);
  const imports = `${[...inherited].map((name) => importLine(name, scope)).join("")}export {};\n`;
  const exports = declared.filter(({ isExported }) => !isExported).map(({ name }) => name);
  return {
    path,
    text: `${imports}${code}\n;export { ${exports.join(", ")} };`,
    offset: imports.length,
    declared,
  };
}
