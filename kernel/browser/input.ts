import { needsNode } from "../../src/platform/browser/needs-node.js";

/** Without shared memory a worker cannot wait for the page's answer. */
export const prompt = needsNode("Asking for input with prompt()");
