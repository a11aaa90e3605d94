// Fetches what a file holds. Only a worker may wait for it without an `await`.
import type { Entry } from "./volume.js";

// Their types come only with the browser's.
declare const FileReaderSync: new () => { readAsArrayBuffer(blob: Blob): ArrayBuffer };
declare const XMLHttpRequest: new () => {
  responseType: string;
  readonly status: number;
  readonly response: ArrayBuffer;
  open(method: string, address: string, isAsync: boolean): void;
  send(): void;
};

const unfetched = (address: string, status?: number): Error =>
  new Error(
    `${address.split("?")[0]} could not be fetched${status ? ` (status ${status})` : ""}. Check the connection, and reload the page`,
  );

export async function blobOf({ content = new Blob([]) }: Entry): Promise<Blob> {
  if (typeof content !== "string") return content;
  const response = await fetch(content).catch(() => undefined);
  if (!response?.ok) throw unfetched(content, response?.status);
  return response.blob();
}

export function bytesNow({ content = new Blob([]) }: Entry): ArrayBuffer {
  if (typeof content !== "string") return new FileReaderSync().readAsArrayBuffer(content);
  const request = new XMLHttpRequest();
  request.open("GET", content, false);
  request.responseType = "arraybuffer";
  try {
    request.send();
  } catch {
    // Its status is then 0.
  }
  if (request.status !== 200) throw unfetched(content, request.status);
  return request.response;
}
