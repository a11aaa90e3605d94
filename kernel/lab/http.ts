import type { IncomingMessage, OutgoingHttpHeaders, ServerResponse } from "node:http";
import type { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { formatNumber } from "../../src/core/text.js";
import { HttpError, isObject, parseJson, type JsonObject } from "./json.js";

export { HttpError, isObject, parseJson, type JsonObject };

export const MEGABYTE = 2 ** 20;

export interface Reply {
  /** The default is 200, or 204 when there is nothing to send. */
  readonly status?: number;
  readonly headers?: OutgoingHttpHeaders;
  readonly json?: unknown;
  readonly body?: string | Readable;
  /** Called once the reply has gone. */
  readonly afterwards?: () => unknown;
}

export function tooLarge(what: string, maxBytes: number): HttpError {
  const limit = formatNumber(maxBytes / MEGABYTE);
  return new HttpError(413, `${what} is over the limit of ${limit} MB. Start Lab with a larger --max-size.`);
}

/** The body of a request, which must be a JSON object or empty. */
export async function readJson(request: IncomingMessage, maxBytes: number): Promise<JsonObject> {
  const chunks: Buffer[] = [];
  let size = 0;
  // What is over the limit is read and dropped: a browser that is cut off never sees the reason.
  for await (const chunk of request as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size <= maxBytes) chunks.push(chunk);
  }
  if (size > maxBytes) throw tooLarge("The request", maxBytes);
  const body = size === 0 ? {} : parseJson(Buffer.concat(chunks).toString());
  if (!isObject(body)) throw new HttpError(400, "The request's body must be a JSON object.");
  return body;
}

export function textField(body: JsonObject, name: string): string {
  const value = body[name];
  if (typeof value !== "string") throw new HttpError(400, `The request needs "${name}", as text.`);
  return value;
}

/** No other site may frame our pages, load our files, or learn our addresses from a link. */
const PROTECTIVE_HEADERS = {
  "cache-control": "no-store",
  "content-security-policy": "frame-ancestors 'self'",
  "cross-origin-resource-policy": "same-origin",
  "referrer-policy": "same-origin",
  "x-content-type-options": "nosniff",
};

/** A user's page gets an origin of its own, so that its scripts cannot call this server. */
export const SANDBOX = { "content-security-policy": "sandbox allow-scripts; frame-ancestors 'self'" };

export async function sendReply(response: ServerResponse, reply: Reply): Promise<void> {
  const body = reply.json === undefined ? reply.body : JSON.stringify(reply.json);
  response.writeHead(reply.status ?? (body === undefined ? 204 : 200), {
    ...PROTECTIVE_HEADERS,
    ...(reply.json !== undefined && { "content-type": "application/json" }),
    ...reply.headers,
  });
  if (typeof body === "object") await pipeline(body, response).catch(() => response.destroy());
  else response.end(body, reply.afterwards);
}
