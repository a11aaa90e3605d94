// Node's module hooks for a model's thread. As in a notebook, the user's TypeScript is an ES module in any
// folder and finds quaketree without installing it. Each file that it imports is reported.
import type { InitializeHook, ResolveFnOutput, ResolveHookContext } from "node:module";
import type { MessagePort } from "node:worker_threads";
import { findModule } from "../find-module.js";
import { after, orElse, type Hook } from "./register-hooks.js";

export interface HookData {
  readonly port: MessagePort;
  /** The URLs of the folders of our own code, and of the module that imports the model. */
  readonly ownCode: readonly string[];
  readonly importer: string;
}

let data: HookData;

export const initialize: InitializeHook<HookData> = (given) => void (data = given);

const isOurs = (url: string): boolean => data.ownCode.some((folder) => url.startsWith(folder));
const isUsers = (url: string): boolean =>
  url.startsWith("file:") && !url.includes("/node_modules/") && !isOurs(url);

/** Left to itself, tsx makes CommonJS of TypeScript in a folder without a package.json. */
function usersTypeScript(specifier: string, parentURL: string): ResolveFnOutput | undefined {
  const url = findModule(new URL(specifier, parentURL))?.href;
  if (url && isUsers(url) && url.endsWith(".ts")) return { url, format: "module", shortCircuit: true };
}

export const resolve: Hook<ResolveHookContext, ResolveFnOutput> = (specifier, context, next) => {
  const { parentURL = "" } = context;
  if (!isUsers(parentURL) && parentURL !== data.importer) return next(specifier, context);
  const result = /^(\.|\/|file:)/.test(specifier)
    ? (usersTypeScript(specifier, parentURL) ?? next(specifier, context))
    : orElse(
        () => next(specifier, context),
        () => next(specifier, { ...context, parentURL: data.importer }),
      );
  return after(result, (found) => {
    if (found.url.startsWith("file:") && !isOurs(found.url)) data.port.postMessage(found.url);
    return found;
  });
};
