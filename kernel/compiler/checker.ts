import type { CellModule } from "./cell-module.js";
import { isInstalled, type Project } from "./project.js";
import { ts } from "./typescript.js";

// TypeScript exports these without declaring them. The version is pinned, and a test holds the result
// equal to that of the public interface.
interface Internals {
  createTypeChecker(host: Host): ts.TypeChecker & { getDiagnostics(file: ts.SourceFile): ts.Diagnostic[] };
  bindSourceFile(file: ts.SourceFile, options: ts.CompilerOptions): void;
}
interface Host extends ts.Program {
  getResolvedModule(file: ts.SourceFile, specifier: string, mode: ts.ResolutionMode): unknown;
}
const internals = ts as unknown as Internals;

/**
 * One type checker that lasts from cell to cell. Nearly all the time of a plain check goes into making a
 * program and learning the built-in types again, which is needed only when a cell brings in new files.
 */
export class LastingChecker {
  private readonly program: Host;
  readonly checker: ReturnType<Internals["createTypeChecker"]>;
  private readonly added = new Map<string, ts.SourceFile>();

  constructor(private readonly project: Project) {
    const program = (this.program = project.service.getProgram() as Host);
    this.checker = internals.createTypeChecker({
      ...program,
      getSourceFile: (path) => this.added.get(path) ?? program.getSourceFile(path),
      getResolvedModule: (file, specifier, mode) =>
        this.added.has(file.fileName)
          ? project.resolve(specifier, file.fileName)
          : program.getResolvedModule(file, specifier, mode),
    });
  }

  /** Takes in a cell, unless it needs files or declares globals that this checker has not seen. */
  add({ path, text }: CellModule): boolean {
    const isKnown = ({ fileName }: ts.FileReference): boolean => {
      const target = this.project.resolve(fileName, path).resolvedModule?.resolvedFileName;
      if (target === undefined || this.project.cells.has(target)) return true;
      return isInstalled(target) && this.program.getSourceFile(target) !== undefined;
    };
    if (/\bdeclare\s+(global|module)\b/.test(text) || !ts.preProcessFile(text).importedFiles.every(isKnown)) {
      return false;
    }
    const file = ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true);
    const key = ts.sys.useCaseSensitiveFileNames ? path : path.toLowerCase();
    Object.assign(file, { path: key, resolvedPath: key, originalFileName: path, imports: [] });
    internals.bindSourceFile(file, this.program.getCompilerOptions());
    this.added.set(path, file);
    return true;
  }

  fileOf({ path }: CellModule): ts.SourceFile {
    return this.added.get(path) ?? (this.program.getSourceFile(path) as ts.SourceFile);
  }

  diagnostics(cell: CellModule): readonly ts.Diagnostic[] {
    const file = this.fileOf(cell);
    // Only a program applies these comments.
    if (/@ts-(ignore|expect-error)/.test(file.text))
      return this.project.service.getSemanticDiagnostics(cell.path);
    const { bindDiagnostics } = file as ts.SourceFile & { bindDiagnostics: ts.Diagnostic[] };
    return ts.sortAndDeduplicateDiagnostics([...bindDiagnostics, ...this.checker.getDiagnostics(file)]);
  }
}
