import { randomUUID } from "node:crypto";
import { stat } from "node:fs/promises";
import { dirname } from "node:path";
import { KERNEL_NAME } from "../../protocol/messages.js";
import { locate } from "../folder.js";
import { HttpError, isObject, textField, type JsonObject } from "../http.js";
import { LabKernel } from "./lab-kernel.js";

/** Ties a notebook or console to its kernel, so that a reloaded page finds the kernel again. */
export interface Session {
  readonly id: string;
  path: string;
  name: string;
  type: string;
  kernel: LabKernel;
}

function find<T>(items: ReadonlyMap<string, T>, what: string, id: string): T {
  const item = items.get(id);
  if (!item) throw new HttpError(404, `There is no ${what} ${id}. It may have been shut down.`);
  return item;
}

/** All the kernels and sessions of one server. */
export class Kernels {
  readonly kernels = new Map<string, LabKernel>();
  readonly sessions = new Map<string, Session>();

  constructor(private readonly root: string) {}

  kernel(id: string): LabKernel {
    return find(this.kernels, "kernel", id);
  }

  session(id: string): Session {
    return find(this.sessions, "session", id);
  }

  start(name: unknown, cwd: string = this.root): LabKernel {
    if (name && name !== KERNEL_NAME) {
      throw new HttpError(400, `There is no kernel "${name}" here. Choose "${KERNEL_NAME}".`);
    }
    const kernel = new LabKernel(cwd);
    this.kernels.set(kernel.id, kernel);
    return kernel;
  }

  async stop(kernel: LabKernel): Promise<void> {
    this.kernels.delete(kernel.id);
    for (const session of this.sessions.values())
      if (session.kernel === kernel) this.sessions.delete(session.id);
    await kernel.shutdown();
  }

  async stopAll(): Promise<void> {
    await Promise.all([...this.kernels.values()].map((kernel) => this.stop(kernel)));
  }

  /** The session of the file that `request` names, started if there is none. */
  async open(request: JsonObject): Promise<Session> {
    const path = textField(request, "path");
    const cwd = await this.#folderOf(path);
    const running = [...this.sessions.values()].find((session) => session.path === path);
    if (running) return running;
    const [name, type] = [`${request.name ?? ""}`, `${request.type ?? "notebook"}`];
    const session = { id: randomUUID(), path, name, type, kernel: this.#choose(request.kernel, cwd) };
    this.sessions.set(session.id, session);
    return session;
  }

  /** Follows a file that was renamed, or gives it another kernel. */
  async change(session: Session, request: JsonObject): Promise<Session> {
    const cwd = await this.#folderOf(typeof request.path === "string" ? request.path : session.path);
    const old = session.kernel;
    if (request.kernel) session.kernel = this.#choose(request.kernel, cwd);
    for (const field of ["path", "name", "type"] as const) {
      if (typeof request[field] === "string") session[field] = request[field];
    }
    if (![...this.sessions.values()].some(({ kernel }) => kernel === old)) await this.stop(old);
    return session;
  }

  #choose(choice: unknown, cwd: string): LabKernel {
    const { id, name } = isObject(choice) ? choice : ({} as JsonObject);
    return typeof id === "string" ? this.kernel(id) : this.start(name, cwd);
  }

  /** Cells run in their notebook's folder. */
  async #folderOf(path: string): Promise<string> {
    const place = await locate(this.root, path);
    const folder = dirname(place.file);
    return place.path && (await stat(folder).catch(() => undefined))?.isDirectory() ? folder : this.root;
  }
}
