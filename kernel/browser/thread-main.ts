// A thread of the library's. Its first message says which module it runs.
import { importModule } from "../../src/platform/browser/modules.js";
import { askAbove, serveAbove, tellAbove } from "../../src/platform/browser/workers.js";
import { taskServer, type ThreadStart } from "../../src/platform/thread-calls.js";
import { replaceConsole } from "./console.js";

serveAbove(() => {
  Object.assign(globalThis, { Buffer });
  replaceConsole((stream, text) => void askAbove("print", stream, text));
  let serve: ((task: unknown) => unknown) | undefined;
  return (message: unknown) => {
    if (serve) serve(message);
    else serve = taskServer(message as ThreadStart, (url) => importModule(url, url), tellAbove);
  };
});
