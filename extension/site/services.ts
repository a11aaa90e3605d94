// The services that a server gives JupyterLab, in the page.
import { Notification } from "@jupyterlab/apputils";
import {
  IDefaultDrive,
  IKernelManager,
  IServerSettings,
  ISessionManager,
  ServerConnection,
  SessionManager,
  type ServiceManagerPlugin,
} from "@jupyterlab/services";
import { IKernelClient, IKernelSpecs } from "@jupyterlite/services";
import litePlugins from "@jupyterlite/services-extension";
import { KERNEL_DISPLAY_NAME, KERNEL_NAME } from "../../kernel/protocol/messages.js";
import { SiteDrive } from "./drive.js";
import { KernelClient, SessionClient, WorkerKernel } from "./kernel.js";
import { fetchInPage } from "./preferences.js";

/** The others keep files and settings in ways of their own, or are replaced below. */
const FROM_LITE =
  /:((config-section|event|kernel|kernel-spec|nbconvert|user)-manager|kernel-spec-client|kernel-specs)$/;

const SPEC = {
  name: KERNEL_NAME,
  display_name: KERNEL_DISPLAY_NAME,
  language: "typescript",
  argv: [],
  resources: {},
};

export const servicePlugins: ServiceManagerPlugin<unknown>[] = [
  ...litePlugins.filter(({ id }) => FROM_LITE.test(id)),
  {
    id: "quaketree-site:server-settings",
    provides: IServerSettings,
    activate: () => ServerConnection.makeSettings({ fetch: fetchInPage }),
  },
  {
    id: "quaketree-site:drive",
    provides: IDefaultDrive,
    requires: [IServerSettings],
    activate: (_, serverSettings) => new SiteDrive(serverSettings),
  },
  {
    id: "quaketree-site:kernel",
    provides: IKernelClient,
    requires: [IKernelSpecs, IServerSettings],
    activate(_, kernelSpecs: IKernelSpecs, serverSettings) {
      const onError = ({ message }: Error): unknown => Notification.error(message, { autoClose: false });
      kernelSpecs.register({ spec: SPEC, create: async (options) => new WorkerKernel(options, onError) });
      return new KernelClient({ kernelSpecs, serverSettings });
    },
  },
  {
    id: "quaketree-site:sessions",
    provides: ISessionManager,
    requires: [IKernelManager, IKernelClient, IServerSettings],
    activate: (_, kernelManager, kernelClient, serverSettings) =>
      new SessionManager({
        kernelManager,
        serverSettings,
        sessionAPIClient: new SessionClient({ kernelClient, serverSettings }),
      }),
  },
];
