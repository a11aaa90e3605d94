import { blobOf } from "../../src/platform/browser/contents.js";
import { existing } from "./models.js";

const dataAddress = (type: string, bytes: Buffer): string =>
  `data:${type};base64,${bytes.toString("base64")}`;

/** An SVG that is drawn as an image sees only the fonts inside it. */
async function fontFace(path: string): Promise<string> {
  const source = dataAddress("font/ttf", Buffer.from(await (await blobOf(existing(path))).arrayBuffer()));
  const [weight, style] = [
    /bold/i.test(path) ? "bold" : "normal",
    /italic/i.test(path) ? "italic" : "normal",
  ];
  return `@font-face{font-family:Arimo;font-weight:${weight};font-style:${style};src:url(${source})}`;
}

/** A PNG of `width` pixels, for `saveFigure` in a worker. */
export async function rasterize(
  svg: string,
  width: number,
  fontFiles: readonly string[],
): Promise<ArrayBuffer> {
  const fonts = (await Promise.all(fontFiles.map(fontFace))).join("");
  const image = new Image();
  image.src = dataAddress(
    "image/svg+xml",
    Buffer.from(svg.replace(/<svg[^>]*>/, `$&<style>${fonts}</style>`)),
  );
  await image.decode();
  const [, , viewWidth = image.width, viewHeight = image.height] =
    /viewBox="([^"]*)"/.exec(svg)?.[1].split(" ").map(Number) ?? [];
  const canvas = new OffscreenCanvas(width, Math.round((width * viewHeight) / viewWidth));
  const context = canvas.getContext("2d") as OffscreenCanvasRenderingContext2D;
  context.fillStyle = "white";
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.drawImage(image, 0, 0, canvas.width, canvas.height);
  return (await canvas.convertToBlob()).arrayBuffer();
}
