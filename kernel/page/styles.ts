export const PAGE_STYLES = `
body { margin: 0; color: #222; background: white; font: 16px/1.55 system-ui, Helvetica, Arial, sans-serif; }
main { max-width: 58rem; margin: 0 auto; padding: 1.5rem 1rem 4rem; }
h1, h2, h3 { line-height: 1.25; margin: 1.6em 0 0.5em; }
a { color: #0072b2; }
pre, code { font: 13px/1.45 ui-monospace, Menlo, Consolas, "DejaVu Sans Mono", monospace; }
pre { margin: 0; padding: 0.6rem 0.8rem; overflow-x: auto; }
.source pre, .prose pre { background: #f6f7f8; border-radius: 4px; }
.source pre { white-space: pre-wrap; overflow-wrap: anywhere; }
.source summary { color: #666; font-size: 12px; cursor: pointer; width: fit-content; }
.tools { display: flex; flex-wrap: wrap; align-items: center; gap: 0.4rem; margin: 0.3rem 0 0.6rem; color: #666; font-size: 12px; }
main > .tools:first-child { justify-content: end; }
.tools button, .tools select { font: inherit; color: #005c91; background: white; border: 1px solid #ccc; border-radius: 3px; padding: 0.1rem 0.5rem; cursor: pointer; }
nav { margin: 1.5rem 0; padding: 0.7rem 1rem; border-left: 3px solid #0072b2; }
nav ul { list-style: none; margin: 0.3rem 0 0; padding: 0; }
nav a { text-decoration: none; }
nav .level-3 { margin-left: 1.2rem; font-size: 14px; }
.record td { overflow-wrap: anywhere; }
.record td:nth-child(2) { overflow-wrap: break-word; }
.record td:nth-child(3) { font: 11px ui-monospace, Menlo, Consolas, "DejaVu Sans Mono", monospace; }
pre.stderr { background: #fff6e5; }
pre.error { background: #fdecea; }
.code { margin: 1rem 0; }
.output { margin-top: 0.6rem; overflow-x: auto; }
.katex-display { overflow: auto hidden; }
figure { margin: 0; }
img, figure svg { max-width: 100%; height: auto; }
/* A picture that is not drawn again for a narrow screen scrolls, so that its text keeps its size. */
@media screen and (max-width: 700px) { figure.chart img, figure.chart svg, .output > img[src^="data:image/svg"] { max-width: none; } }
table { border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums; }
th, td { padding: 0.2rem 0.7rem; border-bottom: 1px solid #e4e4e4; text-align: left; }
thead th { border-bottom-color: #555; }
.output p { margin: 0.5em 0; }
.hljs-keyword, .hljs-literal { color: #8b2a6b; }
.hljs-string, .hljs-regexp { color: #00694d; }
.hljs-number { color: #a84a00; }
.hljs-title, .hljs-built_in { color: #005c91; }
.hljs-comment { color: #666; font-style: italic; }
@media print {
  @page { margin: 18mm 16mm; }
  body { font-size: 10.5pt; }
  main { max-width: none; padding: 0; }
  pre, code { font-size: 8pt; }
  pre { white-space: pre-wrap; overflow-wrap: anywhere; }
  .source pre { border-left: 2px solid #ccc; }
  table { font-size: 8.5pt; }
  th, td { padding: 0.15rem 0.4rem; }
  .output, .katex-display { overflow: visible; }
  .tools, .source summary { display: none; }
  figure, tr, nav, .katex-display { break-inside: avoid; }
  h1, h2, h3, .quaketree-report > p:first-child { break-after: avoid; }
  a { color: inherit; }
}
`;
