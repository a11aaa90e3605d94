import type { TranslatedModule } from "../../src/platform/types.js";
import { complete, describe, type Completions, type Description } from "./assist.js";
import { cellModule, type CellModule, type Scope } from "./cell-module.js";
import { LastingChecker } from "./checker.js";
import { completeness, type Completeness } from "./completeness.js";
import { syntaxRefusal, typeRefusal, warningText, type Refusal } from "./diagnostics.js";
import { libraryNames, type LibraryNames } from "./library-names.js";
import { expandMagic } from "./magic.js";
import { toFunctionBody } from "./module-file.js";
import { Project } from "./project.js";
import { parenthesizeObject, transpileCell, type Transpiled } from "./transpile.js";

export interface CompiledCell extends Transpiled {
  /** What errors call the cell, such as "In[3]". */
  readonly label: string;
  readonly source: string;
  /** The names of the values that it declares. */
  readonly names: readonly string[];
}

export type Compilation = { readonly cell: CompiledCell; readonly warnings: string } | Refusal;

const TSLAB_IMPORT = /\b(from\s*|require\()["']tslab["']/;
const CHECK_COMMENT = /^\s*\/\/\s*@ts-(nocheck|check)\b[ \t]*(notebook\b)?/m;

/** Checks and translates a notebook's cells, and remembers what they have declared. */
export class Compiler {
  private readonly project: Project;
  private readonly scope: Scope = new Map();
  private checker: LastingChecker;
  private checksTypes = true;
  private latest?: CellModule;
  private names?: LibraryNames;
  private readonly library = (): LibraryNames => (this.names ??= libraryNames(this.project));

  constructor(folder: string) {
    this.project = new Project(folder);
    this.checker = new LastingChecker(this.project);
  }

  /** Declares nothing: call `commit` once the cell has run. */
  compile(source: string, label: string): Compilation {
    const code = parenthesizeObject(expandMagic(source));
    const { syntaxErrors, ...transpiled } = transpileCell(code);
    if (syntaxErrors.length > 0) return syntaxRefusal(syntaxErrors, { code, label, offset: 0 });
    const module = cellModule(this.project.newPath(), code, this.scope);
    this.project.cells.set(module.path, module.text);
    // tslab does not check strictly, so the notebooks written for it may not pass.
    const wasStrict = this.project.isStrict;
    this.project.isStrict &&= !TSLAB_IMPORT.test(code);
    const isReusable = this.project.isStrict === wasStrict && this.checker.add(module);
    const checker = isReusable ? this.checker : new LastingChecker(this.project);

    const [, setting, isForNotebook] = CHECK_COMMENT.exec(code) ?? [];
    const checksTypes = setting ? setting === "check" : this.checksTypes;
    const text = { code, label, offset: module.offset };
    const tools = { file: checker.fileOf(module), checker: checker.checker, library: this.library };
    const refusal = checksTypes && typeRefusal(checker.diagnostics(module), text, tools);
    if (refusal) {
      this.project.cells.delete(module.path);
      this.project.isStrict = wasStrict;
      return refusal;
    }
    if (isForNotebook) this.checksTypes = checksTypes;
    this.checker = checker;
    this.latest = module;
    const names = module.declared.filter(({ kind }) => kind !== "type").map(({ name }) => name);
    return {
      cell: { ...transpiled, label, source: code, names },
      warnings: warningText(tools.file, tools.checker, text),
    };
  }

  /** Lets later cells see what the latest one declared, but for the values that it failed before reaching. */
  commit(unreached: readonly string[]): void {
    if (!this.latest) return;
    const { path, declared } = this.latest;
    for (const { name, kind } of declared)
      if (!unreached.includes(name)) this.scope.set(name, { path, kind });
  }

  /** Forgets every cell. */
  reset(): void {
    this.scope.clear();
    this.project.cells.clear();
    this.project.isStrict = this.checksTypes = true;
    this.latest = undefined;
    this.checker = new LastingChecker(this.project);
  }

  complete(code: string, cursor: number): Completions {
    return this.withDraft(code, (draft) => complete(this.project.service, draft, cursor, this.library));
  }

  describe(code: string, cursor: number): Description | undefined {
    return this.withDraft(code, (draft) => describe(this.project.documentedService, draft, cursor));
  }

  completeness(code: string): Completeness {
    return completeness(code);
  }

  /** One of the user's files, as a browser runs it. */
  translate(path: string, text: string): TranslatedModule {
    return toFunctionBody(path, text);
  }

  private withDraft<T>(code: string, ask: (draft: CellModule) => T): T {
    const draft = cellModule(this.project.newPath(), code, this.scope, this.scope.keys());
    this.project.cells.set(draft.path, draft.text);
    try {
      return ask(draft);
    } finally {
      this.project.cells.delete(draft.path);
    }
  }
}
