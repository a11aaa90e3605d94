import { KERNEL_DISPLAY_NAME, KERNEL_NAME } from "../../protocol/messages.js";
import type { Call, Route } from "../router.js";
import type { Kernels, Session } from "./kernels.js";
import type { LabKernel } from "./lab-kernel.js";

const SPEC = {
  name: KERNEL_NAME,
  spec: { argv: [], display_name: KERNEL_DISPLAY_NAME, language: "typescript", metadata: {} },
  resources: {},
};

const KERNELS = /^\/api\/kernels\/?$/;
const KERNEL = /^\/api\/kernels\/([^/]+)$/;
const SESSIONS = /^\/api\/sessions\/?$/;
const SESSION = /^\/api\/sessions\/([^/]+)$/;

/** Jupyter Server's API of kernels and sessions. */
export function kernelRoutes(all: Kernels): Route[] {
  const kernel = ({ parts }: Call): LabKernel => all.kernel(parts[0]);
  const session = ({ parts }: Call): Session => all.session(parts[0]);
  const done = async (work: Promise<void>, json?: object): Promise<{ json?: object }> => {
    await work;
    return { json };
  };
  return [
    [
      "GET",
      /^\/api\/kernelspecs$/,
      () => ({ json: { default: KERNEL_NAME, kernelspecs: { [KERNEL_NAME]: SPEC } } }),
    ],
    ["GET", KERNELS, () => ({ json: [...all.kernels.values()] })],
    ["POST", KERNELS, ({ body }) => ({ status: 201, json: all.start(body.name) })],
    ["GET", KERNEL, (call) => ({ json: kernel(call) })],
    ["DELETE", KERNEL, (call) => done(all.stop(kernel(call)))],
    ["POST", /^\/api\/kernels\/([^/]+)\/interrupt$/, (call) => done(kernel(call).interrupt())],
    ["POST", /^\/api\/kernels\/([^/]+)\/restart$/, (call) => done(kernel(call).restart(), kernel(call))],
    ["GET", SESSIONS, () => ({ json: [...all.sessions.values()] })],
    ["POST", SESSIONS, async ({ body }) => ({ status: 201, json: await all.open(body) })],
    ["GET", SESSION, (call) => ({ json: session(call) })],
    ["PATCH", SESSION, async (call) => ({ json: await all.change(session(call), call.body) })],
    ["DELETE", SESSION, (call) => done(all.stop(session(call).kernel))],
  ];
}
