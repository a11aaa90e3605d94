import type { MimeBundle } from "../../src/core/display.js";
import { escapeHtml } from "../../src/core/text.js";

/** The compiler's own text, to go under an error. It has no plain form, so a terminal shows only the advice. */
export const foldedDetails = (text: string): MimeBundle => ({
  "text/html":
    '<details class="quaketree-compiler tex2jax_ignore mathjax_ignore"><summary>What the compiler said</summary>' +
    `<pre>${escapeHtml(text)}</pre></details>`,
});
