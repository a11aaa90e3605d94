import { statSync } from "../../src/platform/node/files.js";
import { packageFile } from "../../src/platform/package-file.js";
import { nodeTypesFile } from "../node/installed.js";
import { ts } from "./typescript.js";

/** TypeScript writes every path with forward slashes. */
const slashed = (path: string): string => path.replaceAll("\\", "/");

const OWN_CODE = slashed(packageFile("dist"));
const GLOBALS = `${OWN_CODE}/kernel/executor/globals.d.ts`;
const TSLAB = `${OWN_CODE}/kernel/executor/tslab.d.ts`;
const NODE_TYPES = slashed(nodeTypesFile());

const OPTIONS: ts.CompilerOptions = {
  target: ts.ScriptTarget.ES2023,
  lib: ["lib.es2023.d.ts"],
  types: [],
  module: ts.ModuleKind.Preserve,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  moduleDetection: ts.ModuleDetectionKind.Force,
  customConditions: ["node"],
  allowJs: true,
  allowImportingTsExtensions: true,
  resolveJsonModule: true,
  skipLibCheck: true,
  noEmit: true,
};

/** Whether a file is an installed one, which does not change while a kernel runs. */
export const isInstalled = (path: string): boolean =>
  path.includes("/node_modules/") || path.startsWith(OWN_CODE);

/** The files that a notebook's types come from: its cells, which exist only here, and what they import. */
export class Project {
  readonly cells = new Map<string, string>();
  /** Skips doc comments, which are most of the built-in types' text and of the time to read them. */
  readonly service: ts.LanguageService;
  /** Reads every file again, with its doc comments, when it is first asked something. */
  readonly documentedService: ts.LanguageService;
  isStrict = true;
  private readonly folder: string;
  private readonly cache: ts.ModuleResolutionCache;
  private cellCount = 0;

  constructor(folder: string) {
    this.folder = slashed(folder).replace(/\/$/, "");
    this.cache = ts.createModuleResolutionCache(folder, (name) => name, OPTIONS);
    this.service = this.createService(ts.JSDocParsingMode.ParseForTypeInfo);
    this.documentedService = this.createService(ts.JSDocParsingMode.ParseAll);
  }

  /** A path for a cell that no other has had, so that no cell's file ever changes. */
  newPath(): string {
    return `${this.folder}/.cell-${++this.cellCount}.ts`;
  }

  /** Finds a module as a running cell does: from the importing file, and then among our own packages. */
  resolve(specifier: string, from: string): ts.ResolvedModuleWithFailedLookupLocations {
    const cell = this.folder + specifier.slice(1);
    if (this.cells.has(cell)) return { resolvedModule: { resolvedFileName: cell, extension: ".ts" } };
    if (specifier === "tslab") return { resolvedModule: { resolvedFileName: TSLAB, extension: ".d.ts" } };
    const cache = isInstalled(from) ? this.cache : undefined;
    const found = ts.resolveModuleName(specifier, from, OPTIONS, ts.sys, cache);
    if (found.resolvedModule || specifier.startsWith(".")) return found;
    return ts.resolveModuleName(specifier, GLOBALS, OPTIONS, ts.sys, this.cache);
  }

  read(path: string): string | undefined {
    return this.cells.get(path) ?? ts.sys.readFile(path);
  }

  private createService(jsDocParsingMode: ts.JSDocParsingMode): ts.LanguageService {
    return ts.createLanguageService({
      ...ts.sys,
      jsDocParsingMode,
      useCaseSensitiveFileNames: () => ts.sys.useCaseSensitiveFileNames,
      getCurrentDirectory: () => this.folder,
      getCompilationSettings: () => ({ ...OPTIONS, strict: this.isStrict }),
      getDefaultLibFileName: ts.getDefaultLibFilePath,
      getScriptFileNames: () => [NODE_TYPES, GLOBALS, ...this.cells.keys()],
      getScriptVersion: (path) =>
        this.cells.has(path) || isInstalled(path)
          ? ""
          : `${statSync(path, { throwIfNoEntry: false })?.mtimeMs}`,
      getScriptSnapshot: (path) => {
        const text = this.read(path);
        return text === undefined ? undefined : ts.ScriptSnapshot.fromString(text);
      },
      resolveModuleNameLiterals: (literals, from) => literals.map(({ text }) => this.resolve(text, from)),
    });
  }
}
