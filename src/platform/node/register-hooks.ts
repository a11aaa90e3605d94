// Node has two ways to hook imports. Hooks that are written with `after` and `orElse` serve both.
import module from "node:module";
import { MessageChannel, receiveMessageOnPort, type MessagePort } from "node:worker_threads";

/** A promise where the hooks run on a thread of their own, and the value itself where they run on ours. */
export type HookResult<T> = T | Promise<T>;

export type Hook<Context, T> = (
  name: string,
  context: Context,
  next: (name: string, context?: Partial<Context>) => HookResult<T>,
) => HookResult<T>;

export function after<T>(result: HookResult<T>, use: (value: T) => T): HookResult<T> {
  return result instanceof Promise ? result.then(use) : use(result);
}

function recover<T>(run: () => HookResult<T>, cure: (error: unknown) => HookResult<T>): HookResult<T> {
  try {
    const result = run();
    return result instanceof Promise ? result.catch(cure) : result;
  } catch (error) {
    return cure(error);
  }
}

/** What `first` gives or, failing that, `second`. If both fail, the error is the first's. */
export function orElse<T>(first: () => HookResult<T>, second: () => HookResult<T>): HookResult<T> {
  return recover(first, (error) =>
    recover(second, () => {
      throw error;
    }),
  );
}

type AnyHook = Hook<{ conditions?: Iterable<string> }, unknown>;

interface Hooks {
  initialize(data: object): void;
  readonly resolve?: AnyHook;
  readonly load?: AnyHook;
}

/** Hooks on our own thread see `require` too, which the others never did. */
const importsOnly = (hook: AnyHook | undefined): AnyHook | undefined =>
  hook &&
  ((name, context, next) =>
    [...(context.conditions ?? [])].includes("import") ? hook(name, context, next) : next(name, context));

/**
 * Puts in place the hooks of the module at `url`, whose `initialize` gets `data` and a `port`. Gives the function
 * that collects what they have posted there.
 */
export async function registerHooks(url: URL, data: object = {}): Promise<() => string[]> {
  const { port1, port2: port } = new MessageChannel();
  const { registerHooks } = module as { registerHooks?: (hooks: Omit<Hooks, "initialize">) => void };
  // Node 26 deprecates `register`. Before then it is the better tried of the two.
  if (registerHooks && parseInt(process.versions.node) >= 25) {
    const hooks = (await import(url.href)) as Hooks;
    hooks.initialize({ ...data, port });
    registerHooks({ resolve: importsOnly(hooks.resolve), load: importsOnly(hooks.load) });
  } else module.register(url, { data: { ...data, port }, transferList: [port] });
  return () => received(port1);
}

function received(port: MessagePort): string[] {
  const messages: string[] = [];
  for (let sent; (sent = receiveMessageOnPort(port));) messages.push(String(sent.message));
  return messages;
}
