// Node's module hooks for the files beside a notebook: TypeScript, JSON, and imports of our own packages.
import { readFileSync, statSync } from "node:fs";
import type { InitializeHook, LoadHook, ResolveHook } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { MessagePort } from "node:worker_threads";
import { findModule } from "../../src/platform/find-module.js";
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

export const resolve: ResolveHook = async (specifier, context, next) => {
  if (/^(\.|file:)/.test(specifier)) {
    const url = new URL(specifier, context.parentURL);
    const file = isUsers(url.href) ? findModule(url) : undefined;
    if (!file) return next(specifier, context);
    return next(currentAddress(file), context);
  }
  try {
    return await next(specifier, context);
  } catch (error) {
    if (!isUsers(context.parentURL ?? "")) throw error;
    return Promise.resolve(next(specifier, { ...context, parentURL: import.meta.url })).catch(() => {
      throw error;
    });
  }
};

async function transpile(path: string): Promise<string> {
  const { ts } = await import("../compiler/typescript.js");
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

export const initialize: InitializeHook<MessagePort> = (port) => void (loadedFiles = port);

export const load: LoadHook = async (url, context, next) => {
  const path = url.startsWith("file:") ? fileURLToPath(url) : "";
  if (isUsers(url)) loadedFiles.postMessage(path);
  if (/\.m?ts$/.test(path)) return { format: "module", source: await transpile(path), shortCircuit: true };
  if (path.endsWith(".json"))
    return { format: "json", source: readFileSync(path, "utf8"), shortCircuit: true };
  return next(url, context);
};
