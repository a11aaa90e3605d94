// The kernel's worker. As in Node, it starts one for the compiler and one for the cells.
import { serveAbove, tellAbove } from "../../src/platform/browser/workers.js";
import { startKernel } from "./transport.js";

serveAbove(() => startKernel(tellAbove));
