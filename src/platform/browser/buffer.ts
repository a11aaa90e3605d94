// The build gives this to every module of the browser's bundle that names Buffer.
import { Buffer } from "buffer/index.js";

// In Node these also take plain bytes.
for (const name of ["copy", "equals", "indexOf", "lastIndexOf"] as const) {
  const method = Buffer.prototype[name];
  Object.assign(Buffer.prototype, {
    [name](other: unknown, ...rest: unknown[]): unknown {
      const given =
        other instanceof Uint8Array
          ? Buffer.from(other.buffer as ArrayBuffer, other.byteOffset, other.length)
          : other;
      return Reflect.apply(method, this, [given, ...rest]);
    },
  });
}

export { Buffer };
