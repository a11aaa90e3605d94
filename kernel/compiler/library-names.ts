import type { Project } from "./project.js";
import { ts } from "./typescript.js";

export const LIBRARY = "quaketree";

/** What the library exports, by name. */
export type LibraryNames = ReadonlyMap<string, "value" | "type">;

export const importOf = (names: readonly string[]): string =>
  `import { ${names.join(", ")} } from "${LIBRARY}";`;

/** Reads only the lists of exports, which takes a hundredth of the time that the library's types do. */
export function libraryNames(project: Project): LibraryNames {
  const names = new Map<string, "value" | "type">();
  const read = (specifier: string, from: string, areTypes: boolean): void => {
    const path = project.resolve(specifier, from).resolvedModule?.resolvedFileName;
    const text = path && project.read(path);
    if (!path || !text) return;
    for (const statement of ts.createSourceFile(path, text, ts.ScriptTarget.Latest).statements) {
      if (!ts.isExportDeclaration(statement)) continue;
      const { exportClause: clause, moduleSpecifier: module } = statement;
      const isType = areTypes || statement.isTypeOnly;
      if (!clause) read((module as ts.StringLiteral).text, path, isType);
      else if (ts.isNamespaceExport(clause)) names.set(clause.name.text, "value");
      else
        for (const each of clause.elements)
          names.set(each.name.text, isType || each.isTypeOnly ? "type" : "value");
    }
  };
  read(LIBRARY, project.newPath(), false);
  return names;
}
