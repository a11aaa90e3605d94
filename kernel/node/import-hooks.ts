// Node's module hooks for the files beside a notebook: TypeScript, JSON, and imports of our own packages.
import { readFileSync, statSync } from "node:fs";
import {
  createRequire,
  type InitializeHook,
  type LoadFnOutput,
  type LoadHookContext,
  type ResolveFnOutput,
  type ResolveHookContext,
} from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { MessagePort } from "node:worker_threads";
import type * as TypeScript from "typescript";
import { findModule } from "../../src/platform/find-module.js";
import { orElse, type Hook } from "../../src/platform/node/register-hooks.js";
import { packageFile } from "../../src/platform/package-file.js";

const OWN_CODE = pathToFileURL(packageFile("dist")).href;

const isUsers = (url: string): boolean =>
  url.startsWith("file:") && !url.includes("/node_modules/") && !url.startsWith(OWN_CODE);

const importedAt = new Map<string, number | undefined>();
const modifiedAt = (path: string): number | undefined => statSync(path, { throwIfNoEntry: false })?.mtimeMs;
let edition = 0;

/** Node keeps a module for good. So once any of the user's files is edited, they all get new addresses. */
function currentAddress(file: URL): string {
  if ([...importedAt].some(([path, time]) => modifiedAt(path) !== time)) {
    importedAt.clear();
    edition++;
  }
  importedAt.set(fileURLToPath(file), modifiedAt(fileURLToPath(file)));
  if (edition > 0) file.searchParams.set("edition", String(edition));
  return file.href;
}

export const resolve: Hook<ResolveHookContext, ResolveFnOutput> = (specifier, context, next) => {
  if (/^(\.|file:)/.test(specifier)) {
    const url = new URL(specifier, context.parentURL);
    const file = isUsers(url.href) ? findModule(url) : undefined;
    if (!file) return next(specifier, context);
    return next(currentAddress(file), context);
  }
  if (!isUsers(context.parentURL ?? "")) return next(specifier, context);
  return orElse(
    () => next(specifier, context),
    () => next(specifier, { ...context, parentURL: import.meta.url }),
  );
};

function transpile(path: string): string {
  const ts = createRequire(import.meta.url)("typescript") as typeof TypeScript;
  const { outputText, diagnostics = [] } = ts.transpileModule(readFileSync(path, "utf8"), {
    fileName: path,
    reportDiagnostics: true,
    compilerOptions: { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ESNext, inlineSourceMap: true },
  });
  const [{ file, start = 0, messageText = "" } = {}] = diagnostics;
  if (!file) return outputText;
  const { line, character } = file.getLineAndCharacterOfPosition(start);
  throw new SyntaxError(
    `${path}:${line + 1}:${character + 1} - ${ts.flattenDiagnosticMessageText(messageText, "\n")}`,
  );
}

let loadedFiles: MessagePort;

export const initialize: InitializeHook<{ port: MessagePort }> = ({ port }) => void (loadedFiles = port);

export const load: Hook<LoadHookContext, LoadFnOutput> = (url, context, next) => {
  const path = url.startsWith("file:") ? fileURLToPath(url) : "";
  if (isUsers(url)) loadedFiles.postMessage(path);
  if (/\.m?ts$/.test(path)) return { format: "module", source: transpile(path), shortCircuit: true };
  if (path.endsWith(".json"))
    return { format: "json", source: readFileSync(path, "utf8"), shortCircuit: true };
  return next(url, context);
};
