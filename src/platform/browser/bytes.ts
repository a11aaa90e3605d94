import { sha256 } from "@noble/hashes/sha2.js";
import { Gunzip, gzipSync as gzip, Unzlib, zlibSync } from "fflate";
import type { Sha256 } from "../types.js";

export function sha256Hash(): Sha256 {
  const state = sha256.create();
  const hash = {
    update(piece: string | ArrayBufferView): Sha256 {
      state.update(
        typeof piece === "string"
          ? Buffer.from(piece)
          : new Uint8Array(piece.buffer, piece.byteOffset, piece.byteLength),
      );
      return hash;
    },
    digest: (encoding?: "hex") =>
      encoding ? Buffer.from(state.digest()).toString(encoding) : Buffer.from(state.digest()),
  } as Sha256;
  return hash;
}

export const randomHex = (bytes: number): string =>
  Buffer.from(crypto.getRandomValues(new Uint8Array(bytes))).toString("hex");

export const isAscii = (bytes: Uint8Array): boolean => bytes.every((byte) => byte < 128);

export function isUtf8(bytes: Uint8Array): boolean {
  try {
    new TextDecoder("utf-8", { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}

export const crc32: undefined = undefined;

type Level = { readonly level?: 1 | 6 | 9 };

export const gzipSync = (content: Uint8Array | string): Buffer =>
  Buffer.from(gzip(Buffer.from(content as Uint8Array), { mtime: 0 }));
export const deflateSync = (content: Uint8Array | string, options?: Level): Buffer =>
  Buffer.from(zlibSync(Buffer.from(content as Uint8Array), options));

/** Bytes taken at a time, so that the limit is met before the memory is. */
const STEP = 2 ** 16;

const expanding =
  (Stream: new (onPiece: (piece: Uint8Array) => void) => Gunzip | Unzlib) =>
  (bytes: Uint8Array, { maxOutputLength = Infinity } = {}): Buffer => {
    const pieces: Uint8Array[] = [];
    let length = 0;
    const stream = new Stream((piece) => {
      pieces.push(piece);
      length += piece.length;
      if (length > maxOutputLength)
        throw Object.assign(new RangeError("It expands past the limit."), { code: "ERR_BUFFER_TOO_LARGE" });
    });
    for (let at = 0; at < bytes.length; at += STEP)
      stream.push(bytes.subarray(at, at + STEP), at + STEP >= bytes.length);
    return Buffer.concat(pieces);
  };

export const gunzipSync = expanding(Gunzip);
export const inflateSync = expanding(Unzlib);
