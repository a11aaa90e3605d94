import { InputError } from "../../core/errors.js";
import { isAscii, isUtf8 } from "../../platform/node/bytes.js";
import { checkLimit, LIMITS } from "../limits.js";
import type { Input } from "./read-input.js";

/** Windows-1252's characters 0x80 to 0x9f. Some releases of Node decode that code page as Latin-1. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

const UTF8_LETTER = /[\xc3-\xc5\xce-\xd1][\x80-\xbf]|[\xe2-\xe9][\x80-\xbf]{2}/;
/** A word of another script: no Western one has so many accented letters in a row. */
const OTHER_SCRIPT = /[\x81-\x95\x98-\x9f\xa1-\xff]{5}/;
const BYTES_SAMPLED = 1 << 24;

export type Encoding = "utf-8" | "utf-16le" | "utf-16be" | "windows-1252";

/** By the byte-order mark or the zero bytes of UTF-16; else UTF-8 if it is valid, and Windows-1252 if not. */
export function encodingOf({ source, bytes }: Input): Encoding {
  const [first, second, third, fourth] = bytes;
  const isUtf32 = (third === 0 && fourth === 0) || (first === 0 && second === 0);
  if (!isUtf32) {
    if ((first === 0xff && second === 0xfe) || (second === 0 && fourth === 0)) return "utf-16le";
    if ((first === 0xfe && second === 0xff) || (first === 0 && third === 0)) return "utf-16be";
  }
  if (bytes.subarray(0, 4096).includes(0)) {
    throw new InputError(`${source} is not text in UTF-8, UTF-16 or Windows-1252. Save it as UTF-8.`);
  }
  if (isUtf8(bytes)) return "utf-8";
  // Windows-1252 hardly ever spells a UTF-8 letter by chance.
  const text = bytes.toString("latin1", 0, BYTES_SAMPLED);
  if (UTF8_LETTER.test(text) || OTHER_SCRIPT.test(text)) {
    throw new InputError(
      `${source} mixes UTF-8 with other bytes, or is in another code page. Save it as UTF-8.`,
    );
  }
  return "windows-1252";
}

/** A function that decodes one piece of a file after another, without the byte-order mark. */
export function decoderFor(encoding: Encoding): (piece: Buffer) => string {
  if (encoding === "windows-1252") {
    return (piece) =>
      piece
        .toString("latin1")
        .replace(/^\xef\xbb\xbf/, "")
        .replace(/[\x80-\x9f]/g, (character) => WINDOWS_1252[character.charCodeAt(0) - 0x80]);
  }
  const decoder = new TextDecoder(encoding);
  return (piece) => decoder.decode(piece, { stream: true });
}

/** The whole text of a document. */
export function decodeText(input: Input): string {
  checkLimit(input.source, "bytes", input.bytes.length, LIMITS.documentBytes);
  const declared = /^<\?xml[^>]*encoding\s*=\s*["']([\w-]+)/.exec(
    input.bytes.toString("latin1", 0, 100),
  )?.[1];
  if (!declared || /^(utf|windows-1252|iso-8859-1$)/i.test(declared) || isUtf8(input.bytes)) {
    const encoding = encodingOf(input);
    // This way takes a byte a character, where the decoder takes several.
    if (encoding === "utf-8" && isAscii(input.bytes)) return input.bytes.toString("latin1");
    return decoderFor(encoding)(input.bytes);
  }
  try {
    return new TextDecoder(declared, { fatal: true }).decode(input.bytes);
  } catch {
    throw new InputError(
      `${input.source} cannot be read as ${declared}, which it declares. Save it as UTF-8.`,
    );
  }
}

export type FileKind = "zip" | "parquet" | "arrow" | "xml" | "json" | "text";

/** What a file is, by its first bytes: names mislead. */
export function kindOf({ source, bytes }: Input): FileKind {
  const magic = bytes.toString("latin1", 0, 6);
  if (/^PK(\x03\x04|\x05\x06)/.test(magic)) return "zip"; // eslint-disable-line no-control-regex
  if (magic.startsWith("PAR1") && bytes.subarray(0, 4096).includes(0)) return "parquet";
  if (magic === "ARROW1" || magic.startsWith("\xff\xff\xff\xff")) return "arrow";
  if (magic.startsWith("\xd0\xcf\x11\xe0")) {
    throw new InputError(`${source} is an old or password-protected Excel file. Save it as .xlsx or CSV.`);
  }
  // Only signs of ASCII count here, so the zero bytes of UTF-16 and any byte-order mark can go.
  const text = bytes
    .toString("latin1", 0, 4096)
    .replaceAll("\0", "")
    .replace(/^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)?\s*/, "");
  if (/^<(\?xml|!--|!DOCTYPE|[\w:]+(\s+[\w:]+\s*=|>\s*<))/.test(text)) return "xml";
  return /^(\{\s*["}]|\[\s*[[{\]])/.test(text.replace(/^((\/\/|```).*\s*)+/, "")) ? "json" : "text";
}
