// What `import "tslab"` gives a cell, so that notebooks written for that kernel run unchanged.
import { versions as installed } from "../node/installed.js";
import { display as ours, type Display as OurDisplay } from "./display.js";

export interface Display extends Pick<OurDisplay, keyof OurDisplay> {
  javascript(code: string): void;
  gif(bytes: Uint8Array): void;
  pdf(bytes: Uint8Array): void;
}

const adapt = (base: OurDisplay): Display => ({
  ...base,
  javascript: (code) => base.raw("text/javascript", code),
  gif: (bytes) => base.raw("image/gif", bytes),
  pdf: (bytes) => base.raw("application/pdf", bytes),
});

export const display: Display = adapt(ours);

export const newDisplay = (): Display => adapt(ours.slot());

export const versions: { tslab: string; typescript: string; node: string } = {
  tslab: "1.0.22",
  typescript: installed().typescript,
  node: installed().node ? `v${installed().node}` : "",
};
