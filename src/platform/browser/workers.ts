// A site's workers. Each gets the table of files from the one that started it, and the two keep it in step.
import {
  change,
  entries,
  mount,
  onChange,
  site,
  type Change,
  type ChangeListener,
  type Entry,
  type Site,
} from "./volume.js";

type Packet =
  | { readonly site: Site; readonly files: Map<string, Entry> }
  | { readonly message: unknown }
  | { readonly changes: readonly Change[] }
  | { readonly id: number; readonly service: string; readonly given: unknown[] }
  | { readonly id: number; readonly result?: unknown; readonly error?: unknown };

// The browser's types are not among ours.
interface Port {
  postMessage(packet: Packet): void;
  addEventListener(type: string, listener: (event: { data: Packet; message?: string }) => void): void;
}
declare const Worker: new (address: string, options: object) => Port & { terminate(): void };

export interface SiteWorker {
  send(message: unknown): void;
  stop(): void;
}

export interface WorkerListener {
  onMessage(message: never): void;
  /** Its script could not be loaded, or threw outside any task. */
  onError(error: Error): void;
}

// Cells may declare these names.
const { postMessage, addEventListener } = globalThis as unknown as Port;
const post = (packet: Packet): void => postMessage.call(globalThis, packet);

const services = new Map<string, (...given: never[]) => unknown>();
const asked = new Map<number, { resolve(result: never): void; reject(error: unknown): void }>();
let lastId = 0;

/** Answers `askAbove` for this worker and those under it. */
export const provide = (service: string, answer: (...given: never[]) => unknown): void =>
  void services.set(service, answer);

/** Calls the nearest worker that provides `service`: this one, the one that started it, and so on. */
export async function askAbove<T>(service: string, ...given: unknown[]): Promise<T> {
  const answer = services.get(service);
  if (answer) return answer(...(given as never[])) as T;
  return new Promise((resolve, reject) => {
    asked.set(++lastId, { resolve, reject });
    post({ id: lastId, service, given });
  });
}

/** Starts the script `name` of the site, in the working folder `folder`. */
export function startWorker(
  name: string,
  listener: WorkerListener,
  folder: string = site.folder,
): SiteWorker {
  const worker = new Worker(`${site.scripts}${name}.js`, { type: "module", name });
  const forward: ChangeListener = (changes) => worker.postMessage({ changes });
  const stopForwarding = onChange(forward);
  let isStopped = false;
  worker.postMessage({ site: { ...site, folder }, files: entries });
  worker.addEventListener("message", ({ data }) => {
    if ("changes" in data) change(data.changes, forward);
    else if (isStopped) return;
    else if ("message" in data) listener.onMessage(data.message as never);
    else if ("service" in data) {
      askAbove(data.service, ...data.given).then(
        (result) => worker.postMessage({ id: data.id, result }),
        (error: unknown) => worker.postMessage({ id: data.id, error }),
      );
    }
  });
  worker.addEventListener("error", ({ message }) => {
    const cause = message ?? "Its script could not be fetched: check the connection, and reload the page.";
    if (!isStopped) listener.onError(new Error(`A worker failed. ${cause}`));
  });
  return {
    send: (message) => worker.postMessage({ message }),
    stop() {
      isStopped = true;
      stopForwarding();
      worker.terminate();
    },
  };
}

export const tellAbove = (message: unknown): void => post({ message });

/** In a worker. `start` is called once the files are there, and gives the function that takes its messages. */
export function serveAbove(start: () => (message: never) => void): void {
  const forward: ChangeListener = (changes) => post({ changes });
  let onMessage: (message: never) => void;
  addEventListener.call(globalThis, "message", ({ data }) => {
    if ("site" in data) {
      mount(data.site, data.files);
      onChange(forward);
      onMessage = start();
    } else if ("changes" in data) change(data.changes, forward);
    else if ("message" in data) onMessage(data.message as never);
    else if (!("service" in data)) {
      if ("error" in data) asked.get(data.id)?.reject(data.error);
      else asked.get(data.id)?.resolve(data.result as never);
      asked.delete(data.id);
    }
  });
}
